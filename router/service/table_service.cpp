#include "router/service/table_service.hpp"

#include <algorithm>

#include "router/service/request_penalties.hpp"
#include "router/service/snapping.hpp"

namespace sidestep {
namespace {

/// Splits the rows evenly. A block repeats the destinations' searches, and so is not made smaller than it
/// takes to outweigh them.
std::size_t block_height(std::size_t rows, std::size_t columns) {
    constexpr std::size_t enough_rows = 1'024;
    constexpr std::size_t enough_cells = std::size_t{1} << 20;
    const std::size_t max_rows = std::max(enough_rows, enough_cells / columns);
    const std::size_t blocks = (rows + max_rows - 1) / max_rows;
    return (rows + blocks - 1) / blocks;
}

}  // namespace

CostTable::CostTable(const Query& query, TableBlocks blocks)
    : engine_{query.engine},
      rules_{query.rules},
      penalties_{query.penalties ? *query.penalties : Penalties{}},
      blocks_{std::move(blocks)} {
    find_next_block(query.deadline);
}

void CostTable::find_next_block(const Deadline& deadline) {
    first_row_ = end_row();
    // Frees the old block first, so that there are never two.
    cells_ = std::vector<Cost>{};
    cells_ = blocks_.next({engine_, rules_, penalties_.empty() ? nullptr : &penalties_, deadline});
}

std::size_t CostTable::bytes() const {
    constexpr std::size_t per_waypoint = sizeof(Waypoint) + 8 * sizeof(Position);
    return cells_.capacity() * sizeof(Cost) + (sources().size() + destinations().size()) * per_waypoint +
           penalties_.closures.size() * sizeof(Penalties::Closure);
}

CostTable table_service(const BaseParameters& request, const TableParameters& parameters) {
    const RequestPenalties penalties{request, parameters.penalties};
    std::vector<Waypoint> waypoints = snap_stops(request);
    penalties.move_outside_areas(request, waypoints);
    const auto waypoints_at = [&](const std::vector<std::size_t>& stops) {
        std::vector<Waypoint> chosen;
        chosen.reserve(stops.size());
        for (const std::size_t stop : stops) chosen.push_back(waypoints[stop]);
        return chosen;
    };
    CostTable table{request.query(penalties.penalties()),
                    {waypoints_at(parameters.sources), waypoints_at(parameters.destinations),
                     block_height(parameters.sources.size(), parameters.destinations.size())}};
    const auto take_moves = [&](const std::vector<std::size_t>& stops, std::span<const Waypoint> moved) {
        for (std::size_t at = 0; at < stops.size(); ++at)
            if (moved[at].metres > waypoints[stops[at]].metres) waypoints[stops[at]] = moved[at];
    };
    take_moves(parameters.sources, table.sources());
    take_moves(parameters.destinations, table.destinations());
    warn_of_far_stops(request, waypoints);
    return table;
}

}  // namespace sidestep
