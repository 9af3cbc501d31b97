#include <algorithm>

#include "router/api/plugin.hpp"
#include "router/api/reply/reply_writer.hpp"
#include "router/api/request/penalty_options.hpp"
#include "router/service/isochrone_service.hpp"

namespace sidestep {
namespace {

constexpr Option minutes_option{"minutes", Option::Kind::numbers, "Times of travel, one for each area."};
constexpr Option metres_option{"metres", Option::Kind::numbers, "Distances by road, in place of `minutes`."};
constexpr Option reverse_option{"reverse", Option::Kind::flag, "Travels towards the coordinate, not from it.",
                                "false"};

constexpr std::size_t max_isochrones = 30;
/// Turns the server's limit on minutes into one on metres.
constexpr double metres_per_limit_minute = 2000;

/// Reads the limits in `option`, in the request's order. Each must be above 0 and at most `max`.
std::vector<double> read_isochrone_values(const Request& request, const Option& option, double max) {
    auto values = request.options.numbers(option);
    if (values.size() > max_isochrones)
        throw RequestError{error_code::too_big, "Option {} has {} values, and the limit is {}.", option.name,
                           values.size(), max_isochrones};
    if (values.empty() || std::ranges::min(values) <= 0)
        throw RequestError{error_code::invalid_value, "Option {} takes numbers above 0.", option.name};
    if (std::ranges::max(values) > max)
        throw RequestError{error_code::too_big, "Option {} asks for {}, and the limit is {}.", option.name,
                           std::ranges::max(values), max};
    return values;
}

/// A time is that at the coordinate, so it implies the direction.
bool read_is_reverse(const Request& request) {
    const bool is_reverse = request.options.flag(reverse_option);
    const auto& time = request.rules.time;
    if (time && request.options.has(reverse_option) && is_reverse != time->is_arrival)
        throw RequestError{
            error_code::invalid_options,
            "An isochrone takes depart_at to travel from its coordinate, and arrive_by with reverse=true."};
    return time ? time->is_arrival : is_reverse;
}

void write_area(JsonWriter& json, const std::vector<Polygon>& polygons) {
    const auto write_polygon = [&](const Polygon& polygon) {
        json.array(polygon, [&](const Ring& ring) {
            json.array(ring, [&](Coordinate point) { json.coordinate(point); });
        });
    };
    json.object([&] {
        json.key("type").text(polygons.size() == 1 ? "Polygon" : "MultiPolygon");
        json.key("coordinates");
        polygons.size() == 1 ? write_polygon(polygons.front()) : json.array(polygons, write_polygon);
    });
}

void answer_isochrone(const Request& request, Reply& reply) {
    ReplyWriter json{request, reply};
    const bool is_timed = request.options.has(minutes_option);
    if (is_timed == request.options.has(metres_option))
        throw RequestError{error_code::invalid_options,
                           "Give either minutes or metres, such as minutes=5,10."};
    const Option& option = is_timed ? minutes_option : metres_option;
    const auto values = read_isochrone_values(
        request, option, request.limits.isochrone_minutes * (is_timed ? 1 : metres_per_limit_minute));
    using enum IsochroneParameters::Unit;
    const IsochroneResult result = isochrone_service(
        request,
        {is_timed ? minutes : metres, values, read_is_reverse(request), read_avoided_areas(request)});
    json.feature_collection([&] {
        for (std::size_t at = 0; at < values.size(); ++at)
            json.feature([&] { write_area(json, result.areas[at]); },
                         [&] {
                             json.key(option.name).number(values[at]);
                             if (json.wants_waypoints())
                                 json.key("waypoint").object([&] { json.waypoint_fields(result.waypoint); });
                         });
    });
}

}  // namespace

Plugin isochrone_plugin() {
    return {.name = "isochrone",
            .description = "The area within each time or distance of one coordinate.",
            .min_coordinates = 1,
            .max_coordinates = nullptr,
            .options = {minutes_option, metres_option, reverse_option, discourage_option, avoid_area_option},
            .formats = {Format::geojson, Format::json},
            .answer = answer_isochrone};
}

}  // namespace sidestep
