#include <algorithm>
#include <cmath>

#include "router/api/plugin.hpp"
#include "router/api/reply/route_writer.hpp"
#include "router/search/match/match.hpp"
#include "router/search/snap/snap.hpp"

namespace sidestep {
namespace {

constexpr Option timestamps_option{"timestamps", Option::Kind::per_coordinate,
                                   "Seconds since 1970. They must not fall."};
constexpr Option gaps_option{"gaps", Option::Kind::choice, "Whether a long pause ends a matching.", "split",
                             "ignore|split"};
constexpr Option tidy_option{"tidy", Option::Kind::flag, "Leaves out points within 15 m or 5 s of the last.",
                             "false"};

constexpr std::string_view no_match = "NoMatch";

void read_times(const Request& request, std::vector<TracePoint>& trace) {
    const auto times = request.options.per_coordinate(timestamps_option, trace.size());
    for (std::size_t at = 0; at < times.size(); ++at) {
        trace[at].time = read_number(timestamps_option, times[at]);
        if (at > 0 && trace[at].time < trace[at - 1].time)
            throw RequestError{error_code::invalid_value,
                               "Option timestamps must not fall, but does at coordinate {}.", at};
    }
}

std::vector<TracePoint> read_trace(const Request& request) {
    // No map is truer than this, whatever the receiver claims.
    constexpr double best_accuracy = 1;
    std::vector<TracePoint> trace;
    const double unstated = estimate_accuracy(request.query(), request.stops);
    trace.reserve(request.stops.size());
    for (const Stop& stop : request.stops)
        trace.push_back({stop, std::isfinite(stop.radius) ? std::max(stop.radius, best_accuracy) : unstated});
    read_times(request, trace);
    if (request.options.has(waypoints_option))
        for (const std::size_t end : read_leg_ends(request)) trace[end].is_required = true;
    return trace;
}

RequestError nothing_matched_error(const Request& request, std::span<const TracePoint> trace) {
    if (std::ranges::any_of(trace, [&](const TracePoint& point) {
            return snap(request.graph(), request.rules, point.search_area()).has_value();
        }))
        return {no_match,
                "Could not match the trace: no two of its points lie on roads that the request allows, with "
                "a likely way between them."};
    return {error_code::no_segment,
            "Could not find a matching segment for any coordinate: no road that the request allows lies "
            "near. Widen radiuses."};
}

/// The positions in the first matching of the points that `waypoints` names. Empty without that option.
std::vector<std::size_t> matched_leg_ends(std::span<const TracePoint> trace, const Matching& first) {
    std::vector<std::size_t> ends;
    for (std::size_t point = 0; point < trace.size(); ++point) {
        if (!trace[point].is_required) continue;
        const auto found = std::ranges::lower_bound(first.points, point);
        if (found == first.points.end() || *found != point)
            throw RequestError{
                no_match,
                "Could not match the trace in one piece through its waypoints: coordinate {} is left out. "
                "Widen radiuses, or drop the option waypoints.",
                point};
        ends.push_back(found - first.points.begin());
    }
    return ends;
}

struct MatchWriter {
    RouteWriter& json;
    std::span<const Matching> matchings;
    std::vector<std::size_t> leg_ends;

    Itinerary itinerary_of(const Matching& matching) const {
        return {matching.route, matching.waypoints, leg_ends};
    }
    void confidence_field(const Matching& matching) const {
        json.key("confidence").number(std::round(matching.confidence * 1000) / 1000);
    }

    void tracepoint_fields(const Matching& matching, std::size_t at) const {
        json.key("alternatives_count").integer(matching.alternatives[at]);
        json.key("waypoint_index");
        const auto end = std::ranges::lower_bound(leg_ends, at);
        if (leg_ends.empty())
            json.integer(at);
        else
            *end == at ? json.integer(end - leg_ends.begin()) : json.null();
        json.key("matchings_index").integer(&matching - matchings.data());
    }

    void tracepoints(std::size_t count) const {
        std::size_t written = 0;
        for (const Matching& matching : matchings)
            for (std::size_t at = 0; at < matching.points.size(); ++at) {
                while (written++ < matching.points[at]) json.null();
                json.object([&] {
                    tracepoint_fields(matching, at);
                    json.waypoint_fields(matching.waypoints[at]);
                });
            }
        while (written++ < count) json.null();
    }

    void members(std::size_t point_count) const {
        json.key("matchings").array(matchings, [&](const Matching& matching) {
            json.object([&] {
                confidence_field(matching);
                json.route_fields(itinerary_of(matching));
            });
        });
        if (json.wants_waypoints()) json.key("tracepoints").array([&] { tracepoints(point_count); });
    }

    void features() const {
        for (const Matching& matching : matchings)
            json.route_feature(itinerary_of(matching), [&] { confidence_field(matching); });
        for (const Matching& matching : matchings)
            for (std::size_t at = 0; at < matching.points.size(); ++at)
                json.waypoint_feature(matching.waypoints[at], [&] {
                    json.key("trace_index").integer(matching.points[at]);
                    tracepoint_fields(matching, at);
                });
    }
};

void answer_match(const Request& request, Reply& reply) {
    RouteWriter json{request, reply};
    const auto trace = read_trace(request);
    const auto matchings =
        match_trace(request.query(), trace,
                    {request.options.choice<bool>(gaps_option), request.options.flag(tidy_option)});
    if (matchings.empty()) throw nothing_matched_error(request, trace);
    const MatchWriter writer{json, matchings, matched_leg_ends(trace, matchings.front())};
    if (request.format == Format::geojson) return json.feature_collection([&] { writer.features(); });
    json.ok([&] { writer.members(trace.size()); });
}

}  // namespace

Plugin match_plugin() {
    return {
        .name = "match",
        .description = "The likeliest route along a GPS trace.",
        .most_coordinates = &RequestLimits::trace_points,
        .options = with_route_style_options({timestamps_option, gaps_option, tidy_option, waypoints_option}),
        .schemas = {{"MatchReply",
                     "Reply",
                     {{"matchings", "Matching[]", "One for each part of the trace that hangs together."},
                      {"tracepoints?", "Tracepoint?[]",
                       "One for each coordinate; null if it was left out."}}},
                    {"Matching", "Route", {{"confidence", "number", "From 0 to 1."}}},
                    {"Tracepoint",
                     "Waypoint",
                     {{"alternatives_count", "integer", "How many other roads or directions were likely."},
                      {"waypoint_index", "integer?", "Its place in the matching; null if it ends no leg."},
                      {"matchings_index", "integer", "Its matching."}}}},
        .answer = answer_match};
}

}  // namespace sidestep
