#pragma once

#include <optional>
#include <vector>

#include "router/search/engine/query.hpp"
#include "router/search/model/waypoint.hpp"
#include "router/search/trip/stop_order.hpp"

namespace sidestep {

struct Trip {
    /// In the order of travel. A round trip has its first twice.
    std::vector<Waypoint> waypoints;
    Route route;
    /// For each stop as it was given, its position in `waypoints`.
    std::vector<std::size_t> visits;
};

/// A quick route through two or more stops, at each of which it may turn round.
std::optional<Trip> find_trip(const Query& query, const std::vector<Waypoint>& stops, const TourShape& shape);

}  // namespace sidestep
