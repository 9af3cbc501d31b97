#pragma once

#include <vector>

#include "router/service/parameters.hpp"

namespace sidestep {

/// The parameters of the service `table`.
struct TableParameters {
    /// The indices of the stops that are rows, and of those that are columns.
    std::vector<std::size_t> sources;
    std::vector<std::size_t> destinations;
    PenaltyParameters penalties;
};

/// The cost of the best route from each source to each destination. It is not finite where there is no route.
struct CostTable {
    std::vector<Waypoint> sources;
    std::vector<Waypoint> destinations;
    /// In row-major order.
    std::vector<Cost> cells;

    Cost at(std::size_t row, std::size_t column) const { return cells[row * destinations.size() + column]; }
};

/// Snaps the stops and fills the table. Throws `NoSegment`, or `NoRoute` for a stop in an avoided area.
CostTable table_service(const BaseParameters& request, const TableParameters& parameters);

}  // namespace sidestep
