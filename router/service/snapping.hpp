#pragma once

#include <cstddef>
#include <vector>

#include "router/service/parameters.hpp"
#include "router/service/request_error.hpp"

namespace sidestep {

/// Snaps each stop to a waypoint, in parallel if there are many. Throws `NoSegment` for the first that has no
/// road.
std::vector<Waypoint> snap_stops(const BaseParameters& request);

/// Whether a waypoint is over 1 km from its stop, and the stop has no radius that allows it.
bool is_far_from_stop(const Waypoint& waypoint);
/// Adds a warning for each such waypoint. Call it after the search, which may move waypoints.
void warn_of_far_stops(const BaseParameters& request, std::span<const Waypoint> waypoints);

/// Builds the error `NoSegment` for the stop at `position`, saying what kept it off the roads.
RequestError no_segment_error(const BaseParameters& request, std::size_t position);

}  // namespace sidestep
