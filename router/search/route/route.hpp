#pragma once

#include <optional>
#include <span>
#include <vector>

#include "router/search/engine/query.hpp"
#include "router/search/model/waypoint.hpp"

namespace sidestep {

/// The route of least weight through two or more waypoints, in order.
///
/// With `continue_straight` it keeps its direction, and the turn bans under way, at each waypoint, unless
/// only turning round there gives a route. A waypoint that is stranded on a scrap of road is moved, in place.
std::optional<Route> find_route(const Query& query, std::span<Waypoint> waypoints, bool continue_straight);

/// Up to `count` good paths between two waypoints that differ much from `best` and from each other.
std::vector<Path> find_alternatives(const Query& query, const Waypoint& from, const Waypoint& to,
                                    const Path& best, std::size_t count);

}  // namespace sidestep
