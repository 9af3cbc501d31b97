#pragma once

#include <optional>
#include <vector>

#include "router/search/engine/query.hpp"
#include "router/search/model/waypoint.hpp"
#include "router/search/trip/stop_order.hpp"

namespace sidestep {

/// A route that visits every stop, and the order in which it does.
struct Trip {
    /// The waypoints in the order of travel. A round trip repeats the first at the end.
    std::vector<Waypoint> waypoints;
    Route route;
    /// For each stop as it was given, its position in `waypoints`.
    std::vector<std::size_t> visits;
};

/// Orders two or more stops with `order_stops` and routes through them with `find_route`. Returns
/// nullopt if there is no such route.
std::optional<Trip> find_trip(const Query& query, const std::vector<Waypoint>& stops, const TourShape& shape,
                              bool continue_straight);

/// The stops outside the largest group in which each can be reached from every other. Of groups that are as
/// large, that of the earlier stop counts.
std::vector<std::size_t> isolated_stops(const Query& query, const std::vector<Waypoint>& stops);

}  // namespace sidestep
