#include <fmt/ranges.h>

#include <algorithm>

#include "router/library/services/blocked_by.hpp"
#include "router/library/services/route.hpp"
#include "router/library/services/stop_warnings.hpp"
#include "router/library/services/stops.hpp"
#include "router/search/route/route.hpp"

namespace sidestep {
namespace {

/// The request cut down to its two ends, a few isolated stops and one connected stop. Each trial for blocking
/// rules solves a whole trip, which would be slow with every stop.
CheckedRequest with_few_stops(CheckedRequest request, std::span<const std::size_t> isolated) {
    constexpr std::size_t few = 12;
    if (request.stops.size() <= few || isolated.empty()) return request;
    std::vector<Stop> kept;
    bool has_connected = false;
    for (std::size_t at = 0; at < request.stops.size(); ++at) {
        const bool is_isolated = std::ranges::binary_search(isolated, at);
        const bool is_end = at == 0 || at + 1 == request.stops.size();
        if (is_end || (is_isolated ? kept.size() + 2 < few : !has_connected))
            kept.push_back(request.stops[at]);
        has_connected = has_connected || !is_isolated;
    }
    request.stops = std::move(kept);
    return request;
}

RequestError no_trips_error(const CheckedRequest& whole, const std::vector<Waypoint>& stops,
                            const TourShape& shape, bool continue_straight) {
    const std::vector<std::size_t> isolated = isolated_stops(whole.query(), stops);
    const CheckedRequest request = with_few_stops(whole, isolated);
    const auto find = [&](const Query& looser, const std::vector<Waypoint>& waypoints) {
        auto trip = find_trip(looser, waypoints, shape, continue_straight);
        return trip ? std::optional{std::move(trip->route)} : std::nullopt;
    };
    // Other rules may give another order of the stops, and that one may have no route.
    const RequestError cause = no_route_error(request, {.find = find, .is_complete = false});
    const std::string named =
        isolated.empty()
            ? ""
            : fmt::format(" These coordinates are cut off from the rest: {}.", fmt::join(isolated, ", "));
    RequestError error{error_code::no_trips, "{}{}", cause.what(), named};
    error.blocked_by = cause.blocked_by;
    return std::move(error).blaming(isolated);
}

/// Whether the vehicle can turn round where it has stopped, as a car or van can.
bool can_turn_in_street(const CheckedRequest& request) {
    constexpr double max_metres = 8;
    return !request.catalog().continue_straight ||
           (request.rules.size[Dimension::length] <= max_metres && !request.rules.load.has_trailer);
}

}  // namespace

Trip trip_or_refuse(CheckedRequest& request, const TourShape& shape, bool continue_straight) {
    std::vector<Waypoint> stops = snap_stops(request);
    auto trip = find_trip(request.query(), stops, shape, continue_straight);
    const std::uint64_t ticks = trip ? ticks_of_journey(request.catalog(), trip->waypoints, trip->route) : 0;
    if (request.allow_longer_trip(ticks, !trip)) {
        stops = snap_stops(request);
        trip = find_trip(request.query(), stops, shape, continue_straight);
    }
    if (!trip) throw no_trips_error(request, stops, shape, continue_straight);
    return *std::move(trip);
}

TripResult Router::trip(const TripRequest& asked, const Deadline& deadline) const {
    CheckedRequest request =
        check_request("trip", *state_, asked.rules, asked.stops, limits().trip_stops, deadline);
    const ItineraryMaker maker{request, asked.detail, state_->languages};
    request.set_penalties(asked.rules, limits());
    const Trip trip = trip_or_refuse(request, {asked.is_round, asked.starts_at_first, asked.ends_at_last},
                                     asked.continue_straight.value_or(!can_turn_in_street(request)));
    std::vector<Waypoint> served;
    served.reserve(trip.visits.size());
    for (const std::size_t visit : trip.visits) served.push_back(trip.waypoints[visit]);
    warn_of_stops(request.warnings, request, served);
    const auto stop_at = [&](std::size_t visit) {
        return std::ranges::find(trip.visits, visit) - trip.visits.begin();
    };
    warn_of_service_at_ends(request, stop_at(0), stop_at(asked.is_round ? 0 : served.size() - 1));

    auto result = request.result<TripResult>();
    result.trip = maker.make({trip.waypoints, trip.route});
    result.visits = trip.visits;
    for (const Waypoint& waypoint : served)
        result.waypoints.push_back(location_of(request.graph(), waypoint));
    return result;
}

}  // namespace sidestep
