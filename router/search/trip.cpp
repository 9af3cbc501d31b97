#include "router/search/trip.hpp"

#include <algorithm>

#include "router/search/route.hpp"
#include "router/search/snap.hpp"
#include "router/search/table.hpp"

namespace sidestep {
namespace {

/// Moves each stop that is stranded on a scrap, and tells whether there was one.
bool move_stranded_stops(const Query& query, std::vector<Waypoint>& stops, const TourShape& shape) {
    bool has_moved = false;
    for (Waypoint& stop : stops) {
        Role role = Role::via;
        if (!shape.is_round && shape.starts_at_first && &stop == &stops.front()) role = Role::source;
        if (!shape.is_round && shape.ends_at_last && &stop == &stops.back()) role = Role::target;
        if (auto moved = move_off_scrap(query.graph(), query.rules, stop, role)) {
            stop = *std::move(moved);
            has_moved = true;
        }
    }
    return has_moved;
}

std::optional<Trip> trip_through(const Query& query, const std::vector<Waypoint>& stops, const TourShape& shape) {
    std::vector<Waypoint> sources = stops;
    std::vector<Waypoint> targets = stops;
    const auto order = order_stops(find_table(query, sources, targets), stops.size(), shape, query.deadline);
    if (!order) return std::nullopt;

    Trip trip;
    trip.visits.resize(stops.size());
    for (const std::size_t stop : *order) {
        trip.visits[stop] = trip.waypoints.size();
        trip.waypoints.push_back(stops[stop]);
    }
    if (shape.is_round) trip.waypoints.push_back(trip.waypoints.front());
    auto route = find_route(query, trip.waypoints, false);
    if (!route) return std::nullopt;
    trip.route = *std::move(route);
    return trip;
}

}  // namespace

std::optional<Trip> find_trip(const Query& query, std::vector<Waypoint> stops, const TourShape& shape) {
    auto trip = trip_through(query, stops, shape);
    // The table and the route move a stop for one leg at a time, but it must be in one place for both of its.
    const auto is_apart = [&] { return shape.is_round && trip->waypoints.front().location != trip->waypoints.back().location; };
    if ((!trip || is_apart()) && move_stranded_stops(query, stops, shape)) return trip_through(query, stops, shape);
    return trip;
}

}  // namespace sidestep
