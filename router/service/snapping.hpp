#pragma once

#include <cstddef>
#include <vector>

#include "router/api/request/request.hpp"
#include "router/service/request_error.hpp"

namespace sidestep {

/// One waypoint for each stop. Throws `no_segment_error` for the first that has no road.
std::vector<Waypoint> snap_stops(const Request& request);

/// `NoSegment` for the stop at `position`, saying what kept it off the roads.
RequestError no_segment_error(const Request& request, std::size_t position);

}  // namespace sidestep
