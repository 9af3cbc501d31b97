#pragma once

#include <vector>

#include "core/geo/polygon.hpp"
#include "router/search/dijkstra/bounded_dijkstra.hpp"
#include "router/search/model/waypoint.hpp"

namespace sidestep {

/// How far to go from a place, or to come from.
struct Budgets {
    BoundedDijkstra::Flow flow = BoundedDijkstra::Flow::outward;
    /// `&Cost::duration` or `&Cost::length`.
    std::uint32_t Cost::*measure = &Cost::duration;
    /// Rising. From 1 to 250 of them.
    std::vector<std::uint32_t> amounts;
};

/// For each budget, the land whose nearest road lies within it. Each is one or more valid polygons with
/// closed rings, and covers those before it. A waypoint that is stranded on a scrap of road is moved, in
/// place.
std::vector<std::vector<Polygon>> find_isochrones(const Query& query, Waypoint& waypoint,
                                                  const Budgets& budgets);

}  // namespace sidestep
