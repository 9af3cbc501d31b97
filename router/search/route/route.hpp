#pragma once

#include <optional>
#include <span>
#include <vector>

#include "router/search/engine.hpp"
#include "router/search/snap/waypoint.hpp"

namespace sidestep {

/// Finds the route of minimum weight through two or more waypoints, in order.
///
/// With `continue_straight` the route keeps its direction at each waypoint, and obeys the via-way
/// restrictions that it is inside, unless only turning round there gives a route. No waypoint lets it past a
/// barrier or a turn ban. A leg that has no route moves its waypoints, in place, as `attempts_for` lists.
/// Returns nullopt if that fails too.
std::optional<Route> find_route(const Query& query, std::span<Waypoint> waypoints, bool continue_straight);

/// The time from leaving the first waypoint to reaching the last, with the service times between.
std::uint64_t ticks_of_journey(const Catalog& catalog, std::span<const Waypoint> waypoints,
                               std::span<const Path> paths);

/// Finds up to `count` via-node alternatives between two waypoints, lightest first. Each differs much from
/// `best` and from the others.
std::vector<Path> find_alternatives(const Query& query, const Waypoint& from, const Waypoint& to,
                                    const Path& best, std::size_t count);

}  // namespace sidestep
