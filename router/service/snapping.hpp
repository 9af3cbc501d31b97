#pragma once

#include <cstddef>
#include <vector>

#include "router/service/parameters.hpp"
#include "router/service/request_error.hpp"

namespace sidestep {

/// One waypoint for each stop. Throws `no_segment_error` for the first that has no road.
std::vector<Waypoint> snap_stops(const BaseParameters& request);

/// The nearest point on each of the `count` nearest segments to the only stop, nearest first.
std::vector<Waypoint> nearest_service(const BaseParameters& request, std::size_t count);

/// `NoSegment` for the stop at `position`, saying what kept it off the roads.
RequestError no_segment_error(const BaseParameters& request, std::size_t position);

}  // namespace sidestep
