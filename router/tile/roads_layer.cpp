#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "base/geo/douglas_peucker.hpp"
#include "dataset/graph/spatial_index.hpp"
#include "router/tile/layers.hpp"
#include "router/tile/stitch.hpp"

namespace sidestep {
namespace {

/// The level of detail from which each `RoadClass` is drawn.
constexpr std::array min_detail_by_class{0, 5, 7, 9, 10, 11, 12, 12, 13, 13, 13, 14, 14};
constexpr int min_detail_for_refs = 7;
constexpr int min_detail_for_links = 9;
constexpr int min_detail_for_streets = 12;
constexpr int full_detail = 14;

/// A tile's level of detail: the zoom whose choice of roads it shows. A small map gets more detail, since it
/// can afford it and would otherwise look empty.
int detail_at(const Graph& graph, int zoom) {
    const std::size_t points = graph.points.size();
    return std::max(zoom, points <= 30'000       ? full_detail
                          : points <= 150'000    ? 12
                          : points <= 1'000'000  ? 10
                          : points <= 10'000'000 ? 7
                                                 : 0);
}

RoadClass lowest_class_at(const Graph& graph, int detail) {
    const auto end = std::ranges::upper_bound(min_detail_by_class, detail);
    return std::max(id_at<RoadClass>(end - min_detail_by_class.begin() - 1),
                    graph.index_boxes.back().best_class);
}

/// The properties that the roads of one feature share. Minor classes sort first, so that they are drawn
/// first.
struct RoadProperties {
    int importance = 0;
    bool is_link = false;
    TravelMode mode{};
    bool is_allowed = false;
    /// The labels of the directions that the vehicle may take, or of both if it may take neither.
    std::array<LabelsId, 2> labels{};
    TextId ref{};
    TextId name{};
    bool is_oneway = false;
    int speed = 0;

    friend auto operator<=>(const RoadProperties&, const RoadProperties&) = default;
};

class RoadsLayer {
public:
    RoadsLayer(const Query& query, const TileFrame& frame)
        : query_{query},
          graph_{query.graph()},
          catalog_{query.engine.catalog()},
          vehicle_{catalog_.vehicles[query.rules.vehicle]},
          frame_{frame},
          detail_{detail_at(graph_, frame.zoom())},
          grid_step_{frame.zoom() < min_detail_for_streets ? 4 : 1} {}

    VectorLayer draw() && {
        for_roads_in(
            graph_, frame_.box(), [&](RoadId road) { add_road(road); }, lowest_class_at(graph_, detail_));
        for (const auto& [properties, edges] : features_) {
            query_.deadline.check();
            if (add_lines(edges, properties.is_oneway)) add_properties(properties);
        }
        return std::move(layer_);
    }

private:
    bool may_take(NodeId node) const {
        return graph_[node].cost.is_finite() && !graph_.labels_of(node).flags().intersects(vehicle_.banned);
    }

    /// The properties of a road. `node` must be a direction that the vehicle may take, if there is one.
    RoadProperties properties_of(NodeId node) const {
        const Way& way = graph_.way_of(node);
        const bool is_oneway = may_take(node) && !may_take(reversed(node));
        const auto [low, high] =
            std::minmax({graph_[node].labels, graph_[is_oneway ? node : reversed(node)].labels});
        const auto allows = [&](NodeId one) {
            return may_take(one) && query_.rules.ends.permits(graph_.labels_of(one));
        };
        RoadProperties properties{-static_cast<int>(way.road_class),
                                  way.is_link,
                                  way.mode[index(graph_.direction_of(node))],
                                  allows(node) || allows(reversed(node)),
                                  {low, high}};
        if (detail_ >= min_detail_for_refs) properties.ref = way.ref;
        if (detail_ < min_detail_for_streets) return properties;
        properties.name = way.name;
        properties.is_oneway = is_oneway;
        properties.speed = std::max(speed_in_kmh(catalog_, graph_[node].cost),
                                    is_oneway ? 0 : speed_in_kmh(catalog_, graph_[reversed(node)].cost));
        return properties;
    }

    void add_road(RoadId road) {
        if (++road_count_ % 1024 == 0) query_.deadline.check();
        if (detail_ < min_detail_for_links && graph_[graph_[road].way].is_link) return;
        const NodeId forward = node_of(road, Direction::forward);
        const bool is_backward = !may_take(forward) && may_take(reversed(forward));
        const auto points = graph_.points_of(road);
        Coordinate to = points.front();
        std::vector<TileEdge>* edges = nullptr;
        for (std::size_t at = 1; at < points.size(); ++at) {
            const Coordinate from = std::exchange(to, points[at]);
            frame_.clip(from, to, grid_step_, [&](TileEdge edge) {
                if (!edges) edges = &features_[properties_of(is_backward ? reversed(forward) : forward)];
                edges->push_back(is_backward ? TileEdge{edge[1], edge[0]} : edge);
            });
        }
    }

    bool add_lines(std::span<const TileEdge> edges, bool are_directed) {
        // The tolerance is half a pixel of a 512-pixel tile, and less at high zooms, whose tiles a map may
        // enlarge.
        const float tolerance = frame_.zoom() < full_detail ? 4 : 1;
        bool has_line = false;
        for (auto& line : stitch_edges(edges, are_directed)) {
            std::vector<ScreenPoint> points;
            points.reserve(line.size());
            for (const TilePoint point : line)
                points.push_back({static_cast<float>(point.x), static_cast<float>(point.y)});
            simplify_within(line, points, std::array{std::size_t{0}, line.size() - 1}, tolerance);
            line.erase(std::unique(line.begin(), line.end()), line.end());
            if (line.size() < 2) continue;
            layer_.line(line);
            has_line = true;
        }
        return has_line;
    }

    std::string label_names(const Flags& flags) const {
        std::string names;
        for (std::size_t label = 0; label < catalog_.labels.size(); ++label)
            if (flags.intersects(vehicle_.label_flags[label]))
                names += (names.empty() ? "" : ",") + catalog_.labels[label].name;
        return names;
    }

    void add_properties(const RoadProperties& properties) {
        static constexpr std::array<std::string_view, dimensions.size()> limit_keys{
            "max_height", "max_width", "max_length", "max_weight", "max_axle_load"};
        Labels labels = join(graph_[properties.labels[0]], graph_[properties.labels[1]]);
        for (const auto& [ban, flag] : catalog_.scoped_bans)
            if (ban.trait == Trait::oversize && ban.concerns(query_.rules.vehicle, query_.rules.load) &&
                labels.flags().has(flag))
                labels = join(labels, Labels::limit(ban.dimension, ban.max));
        layer_.text("class", name_of(id_at<RoadClass>(-properties.importance)));
        layer_.text("mode", mode_name(catalog_, properties.mode));
        layer_.boolean("allowed", properties.is_allowed);
        layer_.text("labels", label_names(labels.flags()));
        layer_.text("name", graph_[properties.name]);
        layer_.text("ref", graph_[properties.ref]);
        if (properties.is_link) layer_.boolean("is_link", true);
        if (properties.is_oneway) layer_.boolean("oneway", true);
        if (properties.speed > 0) layer_.integer("speed", properties.speed);
        for (const Dimension dimension : dimensions)
            if (const auto limit = labels.limit(dimension))
                layer_.number(limit_keys[index(dimension)], *limit);
        layer_.finish_feature();
    }

    const Query& query_;
    const Graph& graph_;
    const Catalog& catalog_;
    const Vehicle& vehicle_;
    const TileFrame& frame_;
    int detail_;
    int grid_step_;
    std::size_t road_count_ = 0;
    std::map<RoadProperties, std::vector<TileEdge>> features_;
    VectorLayer layer_{"roads"};
};

}  // namespace

RoadClass lowest_class_shown(const Graph& graph, int zoom) {
    return lowest_class_at(graph, detail_at(graph, zoom));
}

VectorLayer roads_layer(const Query& query, const TileFrame& frame) {
    return RoadsLayer{query, frame}.draw();
}

}  // namespace sidestep
