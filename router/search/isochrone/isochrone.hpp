#pragma once

#include <vector>

#include "core/geo/polygon.hpp"
#include "router/search/dijkstra/bounded_dijkstra.hpp"
#include "router/search/model/waypoint.hpp"

namespace sidestep {

/// The limits of some isochrones: how far to travel from a place, or towards it.
struct Budgets {
    BoundedDijkstra::Flow flow = BoundedDijkstra::Flow::outward;
    /// What the amounts limit: `&Cost::duration` or `&Cost::length`.
    std::uint32_t Cost::*measure = &Cost::duration;
    /// From 1 to 250 limits, in rising order, in the unit of `measure`.
    std::vector<std::uint32_t> amounts;
};

/// For each budget, the land whose nearest road can be reached within it. Each isochrone is one or more valid
/// polygons with closed rings, and covers those before it. If `waypoint` lies on a small component, it is
/// moved to a large one.
std::vector<std::vector<Polygon>> find_isochrones(const Query& query, Waypoint& waypoint,
                                                  const Budgets& budgets);

}  // namespace sidestep
