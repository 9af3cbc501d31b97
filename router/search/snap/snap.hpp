#pragma once

#include <optional>
#include <vector>

#include "core/graph/catalog.hpp"
#include "core/graph/graph.hpp"
#include "core/util/deadline.hpp"
#include "router/search/model/waypoint.hpp"

namespace sidestep {

/// Whether a route leaves a waypoint, arrives at it, or both.
enum class Role : std::uint8_t { source, target, via };

/// Snaps a stop to the nearest road that `rules.ends` permits and that fits the stop's radius, bearing and
/// approach. Returns nullopt if there is none.
std::optional<Waypoint> snap(const Graph& graph, const Rules& rules, const Stop& stop,
                             const Deadline& deadline = Deadline::never());

/// Snaps a stop to each of the `count` nearest segments that `snap` would accept, nearest first.
std::vector<Waypoint> snap_many(const Graph& graph, const Rules& rules, const Stop& stop, std::size_t count,
                                const Deadline& deadline = Deadline::never());

/// Snaps a waypoint in a small component again, to the nearest road that is connected to a large one, within
/// 1 km and the stop's radius. Returns nullopt if the waypoint is already connected or there is no such road.
std::optional<Waypoint> move_off_small_component(const Graph& graph, const Rules& rules,
                                                 const Waypoint& waypoint, Role role);

}  // namespace sidestep
