#include <algorithm>

#include "router/api/reply/leg_writers.hpp"
#include "router/search/model/segments.hpp"

namespace sidestep {
namespace {

/// The one empty segment of a path that does not move, whose line still has two points.
TravelledSegment standstill_at(const Graph& graph, const Waypoint& waypoint, NodeId node) {
    const auto ends = graph.osm_ids_of(waypoint.road).subspan(waypoint.segment, 2);
    return {node, waypoint.location, waypoint.location, ends.front(), ends.back(), {}};
}

std::vector<TravelledSegment> segments_along(const Graph& graph, const Leg& leg) {
    std::vector<TravelledSegment> segments;
    for (std::size_t at = 0; at < leg.paths.size(); ++at) {
        const std::size_t before = segments.size();
        for_segments_of(graph, leg.paths[at],
                        [&](const TravelledSegment& segment) { segments.push_back(segment); });
        if (segments.size() == before)
            segments.push_back(standstill_at(graph, leg.waypoints[at], leg.paths[at].nodes.front()));
    }
    return segments;
}

void write_label_names(JsonWriter& json, const Query& query, NodeId node) {
    const Flags flags = query.graph().labels_of(node).flags();
    const Catalog& catalog = query.catalog();
    json.array([&] {
        for (std::size_t label = 0; flags.any() && label < catalog.labels.size(); ++label)
            if (flags.intersects(catalog.vehicles[query.rules.vehicle].label_flags[label]))
                json.text(catalog.labels[label].name);
    });
}

}  // namespace

void write_annotation(JsonWriter& json, const Query& query, const Leg& leg, const Annotations& wanted) {
    const Graph& graph = query.graph();
    const Catalog& catalog = query.catalog();
    const std::vector<TravelledSegment> segments = segments_along(graph, leg);
    const auto column = [&](std::string_view name, auto&& value_of) {
        json.key(name).array(segments,
                             [&](const TravelledSegment& segment) { json.tenths(value_of(segment)); });
    };
    const auto metres = [](const TravelledSegment& segment) { return to_metres(segment.cost.length); };
    const auto seconds = [&](const TravelledSegment& segment) {
        return catalog.to_seconds(segment.cost.duration);
    };

    json.object([&] {
        if (wanted.datasources) {
            json.key("metadata")
                .raw(graph.traffic.empty() ? R"({"datasource_names":["profile"]})"
                                           : R"({"datasource_names":["profile","traffic"]})");
            column("datasources",
                   [&](const auto& segment) { return has_traffic(graph, segment.node) ? 1 : 0; });
        }
        if (wanted.weight)
            column("weight", [&](const auto& segment) { return query.to_reply_weight(segment.cost.weight); });
        if (wanted.nodes)
            json.key("nodes").array([&] {
                json.integer(segments.front().from_osm_id);
                for (const TravelledSegment& segment : segments) json.integer(segment.to_osm_id);
            });
        if (wanted.distance) column("distance", metres);
        if (wanted.duration) column("duration", seconds);
        if (wanted.speed)
            column("speed", [&](const auto& segment) {
                return segment.cost.duration == 0 ? 0 : metres(segment) / seconds(segment);
            });
        if (wanted.labels)
            json.key("labels").array(
                segments, [&](const auto& segment) { write_label_names(json, query, segment.node); });
    });
}

}  // namespace sidestep
