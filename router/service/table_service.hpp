#pragma once

#include <vector>

#include "router/search/table/table.hpp"
#include "router/service/parameters.hpp"

namespace sidestep {

/// The parameters of the service `table`.
struct TableParameters {
    /// The indices of the stops that are rows, and of those that are columns.
    std::vector<std::size_t> sources;
    std::vector<std::size_t> destinations;
    PenaltyParameters penalties;
};

/// The cost of the best route from each source to each destination, which is not finite where there is none.
/// It holds one block of rows at a time, and refers to nothing of the request but its engine.
class CostTable {
public:
    /// Finds the first block.
    CostTable(const Query& query, TableBlocks blocks);

    /// A source may yet move off a small component until its block is found.
    std::span<const Waypoint> sources() const { return blocks_.sources(); }
    std::span<const Waypoint> destinations() const { return blocks_.targets(); }

    /// The rows of the present block are those from `first_row()` to before `end_row()`.
    std::size_t first_row() const { return first_row_; }
    std::size_t end_row() const { return blocks_.rows_done(); }
    std::span<const Cost> row(std::size_t number) const {
        return std::span{cells_}.subspan((number - first_row_) * destinations().size(),
                                         destinations().size());
    }
    /// Replaces the present block, which must not be the last, with the next.
    void find_next_block(const Deadline& deadline);

    /// About how much memory it takes.
    std::size_t bytes() const;

private:
    const Engine& engine_;
    Rules rules_;
    Penalties penalties_;
    TableBlocks blocks_;
    std::size_t first_row_ = 0;
    std::vector<Cost> cells_;
};

/// Snaps the stops and begins the table. Throws `NoSegment`, or `NoRoute` for a stop in an avoided area.
/// Later blocks refuse nothing.
CostTable table_service(const BaseParameters& request, const TableParameters& parameters);

}  // namespace sidestep
