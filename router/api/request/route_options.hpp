#pragma once

#include "router/api/request/penalty_options.hpp"
#include "router/service/route_finder.hpp"

namespace sidestep {

inline constexpr Option continue_straight_option{
    "continue_straight", Option::Kind::choice,
    "Whether the route keeps its direction at a waypoint. The default is the profile's.", "default",
    "default|true|false"};

/// Reads `continue_straight_option`, `avoid_area_option` and `discourage_option`.
RouteParameters read_route_parameters(const Request& request);

inline constexpr Option waypoints_option{
    "waypoints", Option::Kind::indices,
    "The coordinates that begin and end legs, the first and the last among them. The rest are only passed.",
    "all"};

/// Reads `waypoints_option`: rising positions, from the first stop to the last.
std::vector<std::size_t> read_leg_ends(const Request& request);

}  // namespace sidestep
