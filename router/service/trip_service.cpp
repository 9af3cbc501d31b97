#include "router/service/trip_service.hpp"

#include "router/service/blocked_by.hpp"
#include "router/service/snapping.hpp"

namespace sidestep {
namespace {

RequestError no_trips_error(const BaseParameters& request, const TourShape& shape, bool keeps_direction) {
    const auto find = [&](const Query& looser, const std::vector<Waypoint>& waypoints) {
        auto trip = find_trip(looser, waypoints, shape, keeps_direction);
        return trip ? std::optional{std::move(trip->route)} : std::nullopt;
    };
    const PenaltyParameters none;
    // Other rules may give another order of the stops, and that one may have no route.
    RequestError error = no_route_error(request, {request, none}, {.find = find, .is_complete = false});
    error.code = error_code::no_trips;
    return error;
}

}  // namespace

Trip trip_service(const BaseParameters& request, const TourShape& shape,
                  std::optional<bool> continue_straight) {
    const bool keeps_direction = continue_straight.value_or(request.catalog().continue_straight);
    auto trip = find_trip(request.query(), snap_stops(request), shape, keeps_direction);
    if (!trip) throw no_trips_error(request, shape, keeps_direction);
    return *std::move(trip);
}

}  // namespace sidestep
