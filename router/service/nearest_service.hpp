#pragma once

#include <vector>

#include "router/service/parameters.hpp"

namespace sidestep {

/// The service `nearest`: snaps the only stop to each of the `count` nearest segments, nearest first. Throws
/// `NoSegment` if there is none.
std::vector<Waypoint> nearest_service(const BaseParameters& request, std::size_t count,
                                      const PenaltyParameters& parameters);

}  // namespace sidestep
