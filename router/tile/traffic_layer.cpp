#include "dataset/graph/spatial_index.hpp"
#include "router/tile/layers.hpp"
#include "router/weights/traffic/congestion.hpp"

namespace sidestep {
namespace {

/// Draws the consecutive segments of a node that traffic affects alike as one feature.
class TrafficPainter {
public:
    TrafficPainter(const Query& query, const TileFrame& frame, VectorLayer& layer)
        : query_{query},
          extracted_{query.engine.dataset().extracted_graph(query.engine.metric().speeds)},
          frame_{frame},
          layer_{layer} {}

    void paint(NodeId node) {
        const Graph& graph = query_.graph();
        for_segments_of(
            graph, NodePart{node, 0, graph[node].cost.length}, [&](const TravelledSegment& segment) {
                const std::pair look{congestion_on(graph, extracted_, segment), source_of(graph, segment)};
                if (look != look_) finish(node);
                look_ = look;
                if (look.first == "unknown" || look.first == "low") return;
                cost_ = cost_ + segment.cost;
                frame_.clip(segment.from, segment.to, 1, [&](const TileEdge& edge) {
                    if (!line_.empty() && line_.back() != edge[0]) end_line();
                    if (line_.empty()) line_.push_back(edge[0]);
                    line_.push_back(edge[1]);
                });
            });
        finish(node);
    }

private:
    void end_line() {
        layer_.line(line_);
        line_.clear();
    }

    void finish(NodeId node) {
        const Cost cost = std::exchange(cost_, {});
        if (line_.empty()) return;
        end_line();
        const Way& way = query_.graph().way_of(node);
        layer_.text("congestion", look_.first);
        layer_.integer("speed", speed_in_kmh(query_.catalog(), cost));
        layer_.text("datasource", query_.engine.source_names()[look_.second]);
        layer_.text("class", name_of(way.road_class));
        layer_.text("name", query_.graph()[way.name]);
        layer_.finish_feature();
    }

    const Query& query_;
    const Graph extracted_;
    const TileFrame& frame_;
    VectorLayer& layer_;
    /// Of the feature in hand.
    std::pair<std::string_view, SpeedSource> look_;
    Cost cost_;
    std::vector<TilePoint> line_;
};

}  // namespace

VectorLayer traffic_layer(const Query& query, const TileFrame& frame) {
    VectorLayer layer{"traffic"};
    const Graph& graph = query.graph();
    if (graph.layer == nullptr && graph.traffic.empty()) return layer;
    TrafficPainter painter{query, frame, layer};
    const auto paint_road = [&](RoadId road) {
        query.deadline.check();
        for (const Direction direction : {Direction::forward, Direction::backward})
            if (const NodeId node = node_of(road, direction); graph.has_traffic(node)) painter.paint(node);
    };
    for_roads_in(graph, frame.box(), paint_road, lowest_class_shown(graph, frame.zoom()));
    return layer;
}

}  // namespace sidestep
