#pragma once

#include <span>
#include <string_view>
#include <vector>

#include "router/api/request/options.hpp"
#include "router/search/model/waypoint.hpp"

namespace sidestep {

inline constexpr Option generate_hints_option{"generate_hints", Option::Kind::flag,
                                              "Whether each waypoint has a `hint`.", "true"};
inline constexpr Option skip_waypoints_option{"skip_waypoints", Option::Kind::flag,
                                              "Leaves the waypoints out of the reply.", "false"};

/// What each service with coordinates takes: those two, bearings, radiuses, approaches, snapping and hints.
std::span<const Option> stop_options();

/// Reads `lon,lat;lon,lat`, `polyline(…)` or `polyline6(…)`, for a map within `bounds`. Past `most`,
/// `TooBig`.
std::vector<Stop> read_stops(std::string_view coordinates, const Options& options, const Box& bounds,
                             std::size_t most);

}  // namespace sidestep
