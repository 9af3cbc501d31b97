#include <algorithm>

#include "router/api/plugin.hpp"
#include "router/api/reply/reply_writer.hpp"
#include "router/api/request/penalty_options.hpp"
#include "router/service/nearest_service.hpp"

namespace sidestep {
namespace {

constexpr Option number_option{.name = "number",
                               .kind = Option::Kind::integer,
                               .description = "How many segments to find.",
                               .default_value = "1",
                               .min = 1,
                               .has_osrm_codes = true};

std::size_t read_result_count(const Request& request) {
    const double count = request.options.number(number_option).value();
    if (count > static_cast<double>(request.limits.nearest_results))
        throw RequestError{error_code::too_big, "Option number is {}, and the limit is {}.", count,
                           request.limits.nearest_results};
    return static_cast<std::size_t>(count);
}

/// Writes the OSM ids of the ends of the waypoint's segment, in an order in which it may be travelled.
void write_nodes_field(JsonWriter& json, const Graph& graph, const Waypoint& waypoint) {
    const auto has = [&](Direction direction) {
        const auto is_it = [&](Position position) {
            return position.node == node_of(waypoint.road, direction);
        };
        return std::ranges::any_of(waypoint.departures, is_it);
    };
    const bool is_backward = has(Direction::backward) && !has(Direction::forward);
    const auto ends = graph.osm_ids_of(waypoint.road).subspan(waypoint.segment, 2);
    json.key("nodes").array([&] {
        json.integer(is_backward ? ends.back() : ends.front());
        json.integer(is_backward ? ends.front() : ends.back());
    });
}

void answer_nearest(const Request& request, Reply& reply) {
    ReplyWriter json{request, reply};
    const Graph& graph = request.graph();
    const auto waypoints = nearest_service(request, read_result_count(request), read_avoided_areas(request));
    if (request.format == Format::geojson)
        return json.feature_collection([&] {
            for (const Waypoint& waypoint : waypoints)
                json.waypoint_feature(waypoint, [&] { write_nodes_field(json, graph, waypoint); });
        });
    json.ok([&] {
        if (!json.wants_waypoints()) return;
        json.key("waypoints").array(waypoints, [&](const Waypoint& waypoint) {
            json.object([&] {
                write_nodes_field(json, graph, waypoint);
                json.waypoint_fields(waypoint);
            });
        });
    });
}

}  // namespace

Plugin nearest_plugin() {
    return {.name = "nearest",
            .description = "The nearest points on roads that the request allows.",
            .min_coordinates = 1,
            .max_coordinates = nullptr,
            .options = {number_option, discourage_option, avoid_area_option},
            .schemas = {{"NearestReply", "Reply", {{"waypoints?", "NearestWaypoint[]", "Nearest first."}}},
                        {"NearestWaypoint",
                         "Waypoint",
                         {{"nodes", "integer[]", "The OpenStreetMap ids of its segment's ends."}}}},
            .is_quick = true,
            .answer = answer_nearest};
}

}  // namespace sidestep
