#include "router/options/stop_options.hpp"
#include "router/plugins/plugin.hpp"
#include "router/plugins/route_options.hpp"

namespace sidestep {
namespace {

constexpr Option roundtrip_option{"roundtrip", Option::Kind::flag, "Goes back to where it began.", "true"};
constexpr Option trip_source_option{"source", Option::Kind::choice, "The coordinate at which it begins.",
                                    "any", "any|first"};
constexpr Option trip_destination_option{"destination", Option::Kind::choice,
                                         "The last coordinate that it visits.", "any", "any|last"};
constexpr Option trip_straight_option{continue_straight_option.name, Option::Kind::choice,
                                      "Whether the trip keeps its direction at a stop. By default it does if "
                                      "the vehicle is over 8 m long or has a trailer.",
                                      continue_straight_option.default_value,
                                      continue_straight_option.choices};

void answer_trip(Request& request, Reply& reply) {
    const Options& options = request.options;
    const RouteStyle style = read_route_style(request);
    const TripResult result = request.router.trip(
        {std::move(request.stops), std::move(request.rules), style.detail, read_continue_straight(options),
         options.flag(roundtrip_option), options.choice<bool>(trip_source_option),
         options.choice<bool>(trip_destination_option)},
        request.deadline);
    ReplyWriter json{reply.body, request.style, result};
    const auto write_places = [&](const SnappedLocation& waypoint) {
        json.key("waypoint_index").integer(result.visits[&waypoint - result.waypoints.data()]);
        json.key("trips_index").integer(0);
    };
    if (json.is_geojson())
        return json.feature_collection([&] {
            write_route_feature(json, style, result.trip, [] {});
            for (const SnappedLocation& waypoint : result.waypoints)
                json.waypoint_feature(waypoint, [&] { write_places(waypoint); });
        });
    json.ok([&] {
        json.key("trips").array([&] { json.object([&] { write_route_fields(json, style, result.trip); }); });
        if (!json.wants_waypoints()) return;
        json.key("waypoints").array(result.waypoints, [&](const SnappedLocation& waypoint) {
            json.object([&] {
                write_places(waypoint);
                json.waypoint_fields(waypoint);
            });
        });
    });
}

}  // namespace

Plugin trip_plugin() {
    return {.name = "trip",
            .description = "The quickest order in which to visit all coordinates, and its route.",
            .max_coordinates = &RequestLimits::trip_stops,
            .options = with_route_style_options(
                {roundtrip_option, trip_source_option, trip_destination_option, trip_straight_option,
                 service_times_option, discourage_option, avoid_area_option, avoid_ways_option}),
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
