#include <cmath>

#include "dataset/graph/path.hpp"
#include "dataset/graph/spatial_index.hpp"
#include "router/guidance/directions.hpp"
#include "router/guidance/instruction.hpp"
#include "router/tile/layers.hpp"
#include "router/weights/traffic/congestion.hpp"

namespace sidestep {
namespace {

constexpr int min_speeds_zoom = 12;
constexpr int min_turns_zoom = 15;

double to_tenths(double value) { return std::round(value * 10) / 10; }

void for_permitted_nodes(const Query& query, const TileFrame& frame, auto&& visit) {
    for_roads_in(query.graph(), frame.box(), [&](RoadId road) {
        query.deadline.check();
        for (const Direction direction : {Direction::forward, Direction::backward})
            if (const NodeId node = node_of(road, direction);
                query.rules.ends.permits(query.graph().labels_of(node)))
                visit(node);
    });
}

void add_speed_properties(const Query& query, const TravelledSegment& segment, VectorLayer& layer) {
    const Graph& graph = query.graph();
    const Catalog& catalog = query.engine.catalog();
    const Connectivity connectivity = graph.connectivity_of(segment.node, query.rules.vehicle);
    const Way& way = graph.way_of(segment.node);
    const double weight = query.travel_of(segment.cost).weight;
    layer.integer("speed", speed_in_kmh(catalog, segment.cost));
    layer.boolean("is_small", !connectivity.leaves || !connectivity.arrives);
    layer.text("datasource", query.engine.source_names()[source_of(graph, segment)]);
    layer.number("weight", to_tenths(weight));
    layer.number("duration", to_tenths(catalog.to_seconds(segment.cost.duration)));
    layer.text("name", graph[way.name]);
    layer.number("rate", weight > 0 ? to_tenths(to_metres(segment.cost.length) / weight) : 0);
    layer.boolean("is_startpoint", way.is_startpoint);
}

/// The bearing of a node's first segment, in whole degrees from 0 to 360.
int first_segment_bearing(const Graph& graph, NodeId node) {
    return static_cast<int>(std::lround(start_bearing(directed_line(graph, node), 0).value_or(0)));
}

/// The maneuver that a route over just these two nodes would announce, if any.
std::optional<Maneuver> maneuver_of(const Query& query, NodeId from, Turn turn) {
    const Graph& graph = query.graph();
    const Path path{{from, turn.to},
                    0,
                    graph[turn.to].cost.length,
                    graph[from].cost + graph[turn.cost].cost() + graph[turn.to].cost};
    if (!path.cost.is_finite()) return std::nullopt;
    const std::array ends{Waypoint{.location = location_of(graph, {from, 0})},
                          Waypoint{.location = location_of(graph, {turn.to, path.end_offset})}};
    const auto steps = find_directions(query, {&path, 1}, ends).steps;
    return steps.size() > 2 ? std::optional{steps[1].maneuver} : std::nullopt;
}

void add_turn_properties(const Query& query, NodeId from, Turn turn, VectorLayer& layer) {
    const Graph& graph = query.graph();
    const Catalog& catalog = query.engine.catalog();
    const int bearing_in = reverse_of(first_segment_bearing(graph, reversed(from)));
    const int angle = static_cast<int>(turn_angle(bearing_in, first_segment_bearing(graph, turn.to)));
    const auto maneuver = maneuver_of(query, from, turn);
    layer.integer("bearing_in", bearing_in);
    layer.integer("turn_angle", angle);
    layer.number("cost", to_tenths(catalog.to_seconds(graph[turn.cost].duration)));
    layer.number("weight", to_tenths(query.travel_of(graph[turn.cost].cost()).weight));
    layer.text("type", maneuver ? name_of(maneuver->type) : "suppressed");
    layer.text("modifier", name_of(maneuver ? maneuver->modifier : modifier_for(angle)));
}

}  // namespace

int speed_in_kmh(const Catalog& catalog, Cost cost) {
    if (!cost.is_finite() || cost.duration == 0) return 0;
    return static_cast<int>(std::lround(3.6 * to_metres(cost.length) / catalog.to_seconds(cost.duration)));
}

VectorLayer speeds_layer(const Query& query, const TileFrame& frame) {
    VectorLayer layer{"speeds"};
    if (frame.zoom() < min_speeds_zoom) return layer;
    const SegmentVisitor add_segment = [&](const TravelledSegment& segment) {
        if (!segment.cost.is_finite()) return;
        frame.clip(segment.from, segment.to, 1, [&](const TileEdge& edge) {
            add_speed_properties(query, segment, layer);
            layer.line(edge);
            layer.finish_feature();
        });
    };
    for_permitted_nodes(query, frame, [&](NodeId node) {
        for_segments_of(query.graph(), NodePart{node, 0, query.graph()[node].cost.length}, add_segment);
    });
    return layer;
}

VectorLayer turns_layer(const Query& query, const TileFrame& frame) {
    VectorLayer layer{"turns"};
    if (frame.zoom() < min_turns_zoom) return layer;
    const Graph& graph = query.graph();
    for_permitted_nodes(query, frame, [&](NodeId node) {
        const auto place = frame.place(location_of(graph, {reversed(node), 0}));
        if (!place) return;
        for (const Turn turn : graph.turns_from(node)) {
            if (!query.rules.ends.permits(join(graph.labels_of(turn), graph.labels_of(turn.to)))) continue;
            add_turn_properties(query, node, turn, layer);
            layer.point(*place);
            layer.finish_feature();
        }
    });
    return layer;
}

}  // namespace sidestep
