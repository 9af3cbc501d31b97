#pragma once

#include <optional>
#include <vector>

#include "core/graph/catalog.hpp"
#include "core/graph/graph.hpp"
#include "core/util/deadline.hpp"
#include "router/search/model/waypoint.hpp"

namespace sidestep {

/// What a route needs of a waypoint.
enum class Role : std::uint8_t { source, target, via };

/// The nearest point on a road that `rules.ends` permits and that suits the stop.
std::optional<Waypoint> snap(const Graph& graph, const Rules& rules, const Stop& stop,
                             const Deadline& deadline = Deadline::never());

/// The nearest point on each of the `count` nearest such segments, nearest first.
std::vector<Waypoint> snap_many(const Graph& graph, const Rules& rules, const Stop& stop, std::size_t count,
                                const Deadline& deadline = Deadline::never());

/// For a waypoint that the map or the vehicle's preset strands on a scrap of road, the nearest one within 1
/// km and the stop's radius that connects. Nothing if it connects as it is, or if no such road is near.
std::optional<Waypoint> move_off_small_component(const Graph& graph, const Rules& rules,
                                                 const Waypoint& waypoint, Role role);

}  // namespace sidestep
