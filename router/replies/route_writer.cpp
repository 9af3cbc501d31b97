#include "router/replies/route_writer.hpp"

#include <algorithm>

#include "base/io/polyline.hpp"

namespace sidestep {
namespace {

/// Writes a GeoJSON LineString, or a MultiLineString that is cut at the 180th meridian, as RFC 7946 asks.
void write_cut_line(JsonWriter& json, std::span<const Coordinate> line) {
    const auto wraps = [](Coordinate from, Coordinate to) {
        return std::abs(std::int64_t{to.x} - from.x) > half_turn;
    };
    if (std::ranges::adjacent_find(line, wraps) == line.end())
        return write_line(json, line, LineFormat::geojson);

    std::vector<std::vector<Coordinate>> parts{{line.front()}};
    for (std::size_t at = 1; at < line.size(); ++at) {
        const Coordinate from = line[at - 1];
        if (wraps(from, line[at])) {
            const auto meridian = static_cast<std::int32_t>(from.x < 0 ? -half_turn : half_turn);
            const double east = units_east(from, line[at]);
            const std::int32_t y = interpolate(from, line[at], east == 0 ? 0 : (meridian - from.x) / east).y;
            parts.back().push_back({meridian, y});
            parts.push_back({{-meridian, y}});
        }
        parts.back().push_back(line[at]);
    }
    json.object([&] {
        json.key("coordinates").array(parts, [&](const std::vector<Coordinate>& part) {
            json.array(part, [&](Coordinate point) { json.coordinate(point); });
        });
        json.key("type").raw(R"("MultiLineString")");
    });
}

void write_texts(JsonWriter& json, const std::vector<std::string>& texts) {
    json.array(texts, [&](const std::string& text) { json.text(text); });
}

void write_speed_limit(JsonWriter& json, SpeedLimit limit) {
    json.object([&] {
        if (limit.speed() == 0)
            return json.key(limit == SpeedLimit::unlimited() ? "none" : "unknown").boolean(true);
        json.key("speed").integer(limit.speed());
        json.key("unit").text(limit.is_mph() ? "mph" : "km/h");
    });
}

void write_annotation_fields(JsonWriter& json, const Annotation& annotation, bool is_for_navigation) {
    const auto column = [&](std::string_view name, const auto& values, auto&& write) {
        if (!values.empty()) json.key(name).array(values, write);
    };
    const auto tenths = [&](double value) { json.tenths(value); };
    const auto integer = [&](std::int64_t value) { json.integer(value); };
    const auto text = [&](const std::string& value) { json.text(value); };
    // Ferrostar refuses an annotation that has a member which is no array.
    if (!annotation.datasources.empty() && !is_for_navigation)
        json.key("metadata").object([&] { column("datasource_names", annotation.datasource_names, text); });
    column("datasources", annotation.datasources, integer);
    column("weight", annotation.weight, tenths);
    column("nodes", annotation.nodes, integer);
    column("distance", annotation.distance, tenths);
    column("duration", annotation.duration, tenths);
    column("speed", annotation.speed, tenths);
    column("labels", annotation.labels, [&](const auto& names) { write_texts(json, names); });
    column("ways", annotation.ways, integer);
    column("maxspeed", annotation.maxspeed, [&](SpeedLimit limit) { write_speed_limit(json, limit); });
    column("road_class", annotation.road_class, text);
    column("congestion", annotation.congestion, text);
}

void write_time_fields(JsonWriter& json, const TimedTravel& travel) {
    if (travel.departure)
        json.key("departure").text(iso_time_text(travel.departure->moment, travel.departure->offset));
    if (travel.arrival)
        json.key("arrival").text(iso_time_text(travel.arrival->moment, travel.arrival->offset));
}

void write_property_fields(JsonWriter& json, const RouteStyle& style, const Itinerary& route) {
    const RouteDetail& detail = style.detail;
    json.key("legs").array(route.legs, [&](const Leg& leg) {
        json.object([&] {
            if (detail.overview == Overview::by_legs) write_line(json.key("geometry"), leg.line, style.lines);
            write_step_fields(json, style, leg.directions);
            write_travel_fields(json, leg);
            write_time_fields(json, leg);
            if (detail.annotations.any())
                json.key("annotation").object([&] {
                    write_annotation_fields(json, leg.annotation, detail.voice || detail.banners);
                });
        });
    });
    if (detail.voice) json.key("voiceLocale").text(route.voice_locale);
    json.key("weight_name").text(route.weight_name);
    write_travel_fields(json, route);
    write_time_fields(json, route);
    if (route.service_time > 0) json.key("service_time").tenths(route.service_time);
    const auto write_lengths = [&](std::string_view name, const Lengths& lengths) {
        json.key(name).object([&] {
            for (const auto& [kind, metres] : lengths) json.escaped_key(kind).tenths(metres);
        });
    };
    write_lengths("labels", route.labels);
    write_lengths("countries", route.countries);
}

}  // namespace

void write_line(JsonWriter& json, std::span<const Coordinate> line, LineFormat format) {
    if (format != LineFormat::geojson)
        return write_polyline(json, line,
                              format == LineFormat::polyline ? PolylinePrecision::five_decimals
                                                             : PolylinePrecision::six_decimals);
    json.object([&] {
        json.key("coordinates").array(line, [&](Coordinate point) { json.coordinate(point); });
        json.key("type").raw(R"("LineString")");
    });
}

void write_travel_fields(JsonWriter& json, const Travel& travel) {
    json.key("weight").tenths(travel.weight);
    json.key("duration").tenths(travel.duration);
    json.key("distance").tenths(travel.distance);
}

void write_route_fields(JsonWriter& json, const RouteStyle& style, const Itinerary& route) {
    if (const Overview overview = style.detail.overview;
        overview != Overview::omitted && overview != Overview::by_legs)
        write_line(json.key("geometry"), route.line, style.lines);
    write_property_fields(json, style, route);
}

void write_route_feature(ReplyWriter& json, const RouteStyle& style, const Itinerary& route,
                         const std::function<void()>& write_properties) {
    json.feature([&] { route.line.empty() ? json.null() : write_cut_line(json, route.line); },
                 [&] {
                     write_properties();
                     write_property_fields(json, style, route);
                 });
}

void write_routes(std::string& body, const ReplyStyle& reply_style, const RouteStyle& style,
                  const RouteResult& result) {
    ReplyWriter json{body, reply_style, result};
    const auto write_avoids = [&](const Itinerary& route) {
        if (!result.avoids.empty())
            write_texts(json.key("avoids"), result.avoids[&route - result.routes.data()]);
    };
    if (json.is_geojson())
        return json.feature_collection([&] {
            for (const Itinerary& route : result.routes)
                write_route_feature(json, style, route, [&] { write_avoids(route); });
            for (std::size_t at = 0; at < result.waypoints.size(); ++at)
                json.waypoint_feature(result.waypoints[at], [&] {
                    json.key("waypoint_index").integer(static_cast<std::int64_t>(result.leg_ends[at]));
                });
        });
    json.ok([&] {
        json.key("routes").array(result.routes, [&](const Itinerary& route) {
            json.object([&] {
                write_route_fields(json, style, route);
                write_avoids(route);
            });
        });
        json.waypoints_field("waypoints", result.waypoints);
    });
}

}  // namespace sidestep
