#include <algorithm>
#include <cmath>

#include "router/api/plugin.hpp"
#include "router/api/reply/route_writer.hpp"
#include "router/api/request/penalty_options.hpp"
#include "router/api/request/route_options.hpp"
#include "router/service/match_service.hpp"

namespace sidestep {
namespace {

constexpr Option timestamps_option{"timestamps", Option::Kind::per_coordinate,
                                   "Seconds since 1970. They must not fall."};
constexpr Option gaps_option{"gaps", Option::Kind::choice, "Whether a long pause ends a matching.", "split",
                             "ignore|split"};
constexpr Option tidy_option{"tidy", Option::Kind::flag, "Leaves out points within 15 m or 5 s of the last.",
                             "false"};

// OSRM reads a match's options as it reads a route's, so its clients may send these two.
constexpr Option unused_continue_straight_option{
    "continue_straight", Option::Kind::choice,
    "Accepted for OSRM's clients. The trace decides where the route turns round.", "default",
    "default|true|false"};
constexpr Option unused_alternatives_option{"alternatives", Option::Kind::other,
                                            "Accepted for OSRM's clients. A trace has one likeliest route.",
                                            "false"};

MatchParameters read_match_parameters(const Request& request) {
    MatchParameters parameters;
    auto& times = parameters.timestamps;
    for (const std::string_view time :
         request.options.per_coordinate(timestamps_option, request.stops.size())) {
        times.push_back(read_number(timestamps_option, time));
        if (times.size() > 1 && times.back() < times[times.size() - 2])
            throw RequestError{error_code::invalid_value,
                               "Option timestamps must not fall, but does at coordinate {}.",
                               times.size() - 1};
    }
    if (request.options.has(waypoints_option)) parameters.leg_ends = read_leg_ends(request);
    parameters.options = {request.options.choice<bool>(gaps_option), request.options.flag(tidy_option)};
    parameters.penalties = read_avoided_areas(request);
    return parameters;
}

/// Writes the matchings and tracepoints of a reply, as JSON members or as GeoJSON features.
struct MatchWriter {
    RouteWriter& json;
    std::span<const Matching> matchings;
    std::span<const std::size_t> leg_ends;

    Itinerary itinerary_of(const Matching& matching) const {
        return {matching.route, matching.waypoints, leg_ends, matching.delay};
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
    const MatchResult result = match_service(request, read_match_parameters(request));
    const MatchWriter writer{json, result.matchings, result.leg_ends};
    if (request.format == Format::geojson) return json.feature_collection([&] { writer.features(); });
    json.ok([&] { writer.members(request.stops.size()); });
}

}  // namespace

Plugin match_plugin() {
    return {
        .name = "match",
        .description = "The likeliest route along a GPS trace.",
        .max_coordinates = &RequestLimits::trace_points,
        .options = with_route_style_options({timestamps_option, gaps_option, tidy_option, waypoints_option,
                                             discourage_option, avoid_area_option,
                                             unused_continue_straight_option, unused_alternatives_option}),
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
