#pragma once

#include "router/library/services/checked_request.hpp"

namespace sidestep {

/// Checks that a service has from two to `max` stops, and then the rules and the stops.
CheckedRequest check_request(std::string_view service, const RouterState& router, const RoutingRules& rules,
                             std::span<const Location> stops, std::size_t max, const Deadline& deadline,
                             Journey journey = Journey::through_all);
/// Checks the rules and the stop of a service that takes one stop.
CheckedRequest check_request(const RouterState& router, const RoutingRules& rules, const Location& stop,
                             const Deadline& deadline);

/// Checks that `positions` lie among the stops. Returns them, or all stops if there are none.
std::vector<std::size_t> checked_positions(std::string_view option, std::span<const std::size_t> positions,
                                           std::size_t stop_count);
/// `checked_positions` for leg ends, which must also rise from the first stop to the last.
std::vector<std::size_t> checked_leg_ends(std::span<const std::size_t> positions, std::size_t stop_count);

/// Throws `NoRoute` if a stop lies in an avoided area.
void refuse_stops_in_areas(const CheckedRequest& request);

/// The stop on its nearest road that the query does not avoid, or nullopt if there is none.
std::optional<Waypoint> snap_stop(const Query& query, const Stop& stop);

/// Snaps each stop, in parallel if there are many. Throws `NoSegment` for the first that has no road, and
/// `NoRoute` for one that lies in an avoided area or has only avoided roads nearby.
std::vector<Waypoint> snap_stops(const CheckedRequest& request);
/// As `snap_stops`, but a stop that the rules shut out gets a warning, and a waypoint that `is_unserved`.
std::vector<Waypoint> snap_table_stops(CheckedRequest& request);

/// Builds the error `NoSegment` for the stop at `position`, saying what kept it off the roads.
RequestError no_segment_error(const CheckedRequest& request, std::size_t position);

SnappedLocation location_of(const Graph& graph, const Waypoint& waypoint);

}  // namespace sidestep
