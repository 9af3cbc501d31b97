#pragma once

#include <cstddef>
#include <vector>

#include "router/service/parameters.hpp"
#include "router/service/request_error.hpp"

namespace sidestep {

/// Snaps each stop to a waypoint, in parallel if there are many. Throws `NoSegment` for the first that has no
/// road.
std::vector<Waypoint> snap_stops(const BaseParameters& request);

/// Adds a warning for each waypoint that is over 1 km from its stop, unless the stop has a radius.
void warn_of_far_stops(const BaseParameters& request, std::span<const Waypoint> waypoints);

/// The service `nearest`: snaps the only stop to each of the `count` nearest segments, nearest first. Throws
/// `NoSegment` if there is none.
std::vector<Waypoint> nearest_service(const BaseParameters& request, std::size_t count,
                                      const PenaltyParameters& parameters);

/// Builds the error `NoSegment` for the stop at `position`, saying what kept it off the roads.
RequestError no_segment_error(const BaseParameters& request, std::size_t position);

}  // namespace sidestep
