#pragma once

#include <optional>
#include <span>
#include <vector>

#include "base/util/deadline.hpp"
#include "dataset/graph/cost.hpp"
#include "router/search/engine.hpp"
#include "router/search/snap/waypoint.hpp"

namespace sidestep {

/// The constraints on a trip's ends: OSRM's `roundtrip`, `source=first` and `destination=last`.
struct TourShape {
    /// Whether the trip returns to the stop where it began.
    bool is_round = true;
    bool starts_at_first = false;
    /// A round trip with this alone begins and ends at the last stop.
    bool ends_at_last = false;
};

/// Up to this many stops, `order_stops` finds the best order.
inline constexpr std::size_t max_stops_ordered_exactly = 14;

/// Orders two or more stops to minimise the total duration. `table` holds the `count` × `count` costs in
/// row-major order. Returns nullopt if it finds no order whose legs all have a route. The result is
/// deterministic.
std::optional<std::vector<std::size_t>> order_stops(std::span<const Cost> table, std::size_t count,
                                                    const TourShape& shape,
                                                    const Deadline& deadline = Deadline::never());

/// A route that visits every stop, and the order in which it does.
struct Trip {
    /// The waypoints in the order of travel. A round trip repeats the first at the end.
    std::vector<Waypoint> waypoints;
    Route route;
    /// For each stop as it was given, its position in `waypoints`.
    std::vector<std::size_t> visits;
};

/// Orders two or more stops as `order_stops` does, and routes through them with `find_route`. If that route
/// differs from the table, it orders them again by `LegTables`. Returns nullopt if there is no such route.
std::optional<Trip> find_trip(const Query& query, const std::vector<Waypoint>& stops, const TourShape& shape,
                              bool continue_straight);

/// The indices of the stops outside the largest group whose stops can all reach each other. Ties go to the
/// group of the earlier stop.
std::vector<std::size_t> isolated_stops(const Query& query, const std::vector<Waypoint>& stops);

}  // namespace sidestep
