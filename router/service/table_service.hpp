#pragma once

#include <vector>

#include "router/service/parameters.hpp"

namespace sidestep {

struct TableParameters {
    /// The stops that are rows, and those that are columns, by position.
    std::vector<std::size_t> sources;
    std::vector<std::size_t> destinations;
    PenaltyParameters penalties;
};

/// The cost of the best route from each source to each destination. It is not finite where there is no route.
struct CostTable {
    std::vector<Waypoint> sources;
    std::vector<Waypoint> destinations;
    std::vector<Cost> cells;

    Cost at(std::size_t row, std::size_t column) const { return cells[row * destinations.size() + column]; }
};

CostTable table_service(const BaseParameters& request, const TableParameters& parameters);

}  // namespace sidestep
