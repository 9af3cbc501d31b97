#include "router/api/plugin.hpp"
#include "router/api/reply/route_writer.hpp"
#include "router/api/request/penalty_options.hpp"
#include "router/api/request/route_options.hpp"
#include "router/service/trip_service.hpp"

namespace sidestep {
namespace {

constexpr Option roundtrip_option{"roundtrip", Option::Kind::flag, "Goes back to where it began.", "true"};
constexpr Option trip_source_option{"source", Option::Kind::choice, "The coordinate at which it begins.",
                                    "any", "any|first"};
constexpr Option trip_destination_option{"destination", Option::Kind::choice,
                                         "The last coordinate that it visits.", "any", "any|last"};

void answer_trip(const Request& request, Reply& reply) {
    RouteWriter json{request, reply};
    const TourShape shape{request.options.flag(roundtrip_option),
                          request.options.choice<bool>(trip_source_option),
                          request.options.choice<bool>(trip_destination_option)};
    const Trip trip = trip_service(request, shape, read_route_parameters(request));
    const Itinerary itinerary{trip.route, trip.waypoints};
    const auto write_places = [&](std::size_t visit) {
        json.key("waypoint_index").integer(visit);
        json.key("trips_index").integer(0);
    };
    if (request.format == Format::geojson)
        return json.feature_collection([&] {
            json.route_feature(itinerary, [] {});
            for (const std::size_t visit : trip.visits)
                json.waypoint_feature(trip.waypoints[visit], [&] { write_places(visit); });
        });
    json.ok([&] {
        json.key("trips").array([&] { json.object([&] { json.route_fields(itinerary); }); });
        if (!json.wants_waypoints()) return;
        json.key("waypoints").array(trip.visits, [&](std::size_t visit) {
            json.object([&] {
                write_places(visit);
                json.waypoint_fields(trip.waypoints[visit]);
            });
        });
    });
}

}  // namespace

Plugin trip_plugin() {
    return {
        .name = "trip",
        .description = "The quickest order in which to visit all coordinates, and its route.",
        .max_coordinates = &RequestLimits::trip_stops,
        .options = with_route_style_options({roundtrip_option, trip_source_option, trip_destination_option,
                                             continue_straight_option, discourage_option, avoid_area_option}),
        .schemas = {{"TripReply",
                     "Reply",
                     {{"trips", "Route[]", "Exactly one."},
                      {"waypoints?", "TripWaypoint[]", "In the order of the coordinates."}}},
                    {"TripWaypoint",
                     "Waypoint",
                     {{"waypoint_index", "integer", "Its place in the trip, from 0."},
                      {"trips_index", "integer", "Always 0."}}}},
        .answer = answer_trip};
}

}  // namespace sidestep
