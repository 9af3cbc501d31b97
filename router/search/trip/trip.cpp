#include "router/search/trip/trip.hpp"

#include "router/search/route/route.hpp"
#include "router/search/table/table.hpp"

namespace sidestep {

std::optional<Trip> find_trip(const Query& query, const std::vector<Waypoint>& stops, const TourShape& shape,
                              bool continue_straight) {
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
    auto route = find_route(query, trip.waypoints, continue_straight);
    if (!route) return std::nullopt;
    trip.route = *std::move(route);
    return trip;
}

std::vector<std::size_t> isolated_stops(const Query& query, const std::vector<Waypoint>& stops) {
    std::vector<Waypoint> sources = stops;
    std::vector<Waypoint> targets = stops;
    const std::vector<Cost> table = find_table(query, sources, targets);
    const std::size_t count = stops.size();
    std::vector<std::size_t> fewest(count);
    for (std::size_t centre = 0; centre < count; ++centre) {
        std::vector<std::size_t> apart;
        for (std::size_t other = 0; other < count; ++other)
            if (!table[centre * count + other].is_finite() || !table[other * count + centre].is_finite())
                apart.push_back(other);
        if (apart.size() < fewest.size()) fewest = std::move(apart);
    }
    return fewest;
}

}  // namespace sidestep
