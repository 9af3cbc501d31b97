#include "router/service/trip_service.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "router/service/blocked_by.hpp"
#include "router/service/snapping.hpp"

namespace sidestep {
namespace {

/// A trial with every stop would order them all, so the blocking rules are found for a few isolated stops and
/// one that is not.
BaseParameters with_few_stops(BaseParameters request, std::span<const std::size_t> isolated) {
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

RequestError no_trips_error(const BaseParameters& whole, const RequestPenalties& penalties,
                            const std::vector<Waypoint>& stops, const TourShape& shape,
                            bool keeps_direction) {
    const std::vector<std::size_t> isolated = isolated_stops(whole.query(penalties.penalties()), stops);
    const BaseParameters request = with_few_stops(whole, isolated);
    const auto find = [&](const Query& looser, const std::vector<Waypoint>& waypoints) {
        auto trip = find_trip(looser, waypoints, shape, keeps_direction);
        return trip ? std::optional{std::move(trip->route)} : std::nullopt;
    };
    // Other rules may give another order of the stops, and that one may have no route.
    const RequestError cause = no_route_error(request, penalties, {.find = find, .is_complete = false});
    const std::string named =
        isolated.empty()
            ? ""
            : fmt::format(" These coordinates are cut off from the rest: {}.", fmt::join(isolated, ", "));
    RequestError error{error_code::no_trips, "{}{}", cause.what(), named};
    error.blocked_by = cause.blocked_by;
    return std::move(error).blaming(isolated);
}

}  // namespace

Trip trip_service(const BaseParameters& request, const TourShape& shape, const RouteParameters& parameters) {
    const bool keeps_direction = parameters.continue_straight.value_or(request.catalog().continue_straight);
    const RequestPenalties penalties{request, parameters.penalties};
    std::vector<Waypoint> stops = snap_stops(request);
    penalties.move_outside_areas(request, stops);
    auto trip = find_trip(request.query(penalties.penalties()), stops, shape, keeps_direction);
    if (!trip) throw no_trips_error(request, penalties, stops, shape, keeps_direction);
    for (std::size_t stop = 0; stop < stops.size(); ++stop) stops[stop] = trip->waypoints[trip->visits[stop]];
    warn_of_far_stops(request, stops);
    return *std::move(trip);
}

}  // namespace sidestep
