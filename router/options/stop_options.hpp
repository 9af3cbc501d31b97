#pragma once

#include <span>

#include "router/library/requests.hpp"
#include "router/options/options.hpp"

namespace sidestep {

inline constexpr Option generate_hints_option{"generate_hints", Option::Kind::flag,
                                              "Whether each waypoint has a `hint`.", "true"};
inline constexpr Option skip_waypoints_option{"skip_waypoints", Option::Kind::flag,
                                              "Leaves the waypoints out of the reply.", "false"};
inline constexpr Option service_times_option{.name = "service_times",
                                             .kind = Option::Kind::per_coordinate,
                                             .description = "Seconds spent at the coordinate.",
                                             .max = max_service_time};

/// The options of every service with coordinates: bearings, radiuses, approaches, snapping, hints,
/// generate_hints and skip_waypoints.
std::span<const Option> stop_options();

/// Reads `lon,lat;lon,lat`, `polyline(…)` or `polyline6(…)`. Throws `TooBig` for more than `max` points.
std::vector<Degrees> read_coordinates(std::string_view coordinates, std::size_t max);

/// Gives each point its bearing, radius, approach and service time.
std::vector<Location> read_locations(std::span<const Degrees> points, const Options& options);

}  // namespace sidestep
