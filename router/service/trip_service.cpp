#include "router/service/trip_service.hpp"

#include "router/search/snap/snap.hpp"
#include "router/service/blocked_by.hpp"
#include "router/service/snapping.hpp"

namespace sidestep {
namespace {

RequestError no_trips_error(const BaseParameters& request, const TourShape& shape) {
    RequestError error = no_route_error(request, false, [&](const Rules& rules, bool) {
        std::vector<Waypoint> waypoints;
        for (const Stop& stop : request.stops) {
            auto waypoint = snap(request.graph(), rules, stop, request.deadline);
            if (!waypoint) return false;
            waypoints.push_back(*std::move(waypoint));
        }
        return find_trip({request.engine, rules, nullptr, request.deadline}, waypoints, shape).has_value();
    });
    error.code = error_code::no_trips;
    return error;
}

}  // namespace

Trip trip_service(const BaseParameters& request, const TourShape& shape) {
    auto trip = find_trip(request.query(), snap_stops(request), shape);
    if (!trip) throw no_trips_error(request, shape);
    return *std::move(trip);
}

}  // namespace sidestep
