#include <algorithm>
#include <cmath>
#include <map>

#include "core/geo/douglas_peucker.hpp"
#include "core/graph/spatial_index.hpp"
#include "router/tile/layers.hpp"
#include "router/tile/stitch.hpp"

namespace sidestep {
namespace {

struct ClassOnMap {
    std::string_view name;
    int least_detail;
};

/// By `RoadClass`.
constexpr std::array<ClassOnMap, 13> classes_on_map{{
    {"motorway", 0},
    {"trunk", 5},
    {"primary", 7},
    {"secondary", 9},
    {"tertiary", 10},
    {"unclassified", 11},
    {"residential", 12},
    {"living_street", 12},
    {"service", 13},
    {"track", 13},
    {"cycleway", 13},
    {"path", 14},
    {"steps", 14},
}};
constexpr int least_detail_for_refs = 7;
constexpr int least_detail_for_links = 9;
constexpr int least_detail_for_streets = 12;
constexpr int full_detail = 14;

/// The zoom whose choice of roads a tile shows. A small map can afford more, and would else look empty.
int detail_at(const Graph& graph, int zoom) {
    const std::size_t points = graph.points.size();
    return std::max(zoom, points <= 30'000       ? full_detail
                          : points <= 150'000    ? 12
                          : points <= 1'000'000  ? 10
                          : points <= 10'000'000 ? 7
                                                 : 0);
}

RoadClass least_class_at(const Graph& graph, int detail) {
    const auto end = std::ranges::upper_bound(classes_on_map, detail, {}, &ClassOnMap::least_detail);
    return std::max(id_at<RoadClass>(end - classes_on_map.begin() - 1), graph.index_boxes.back().best_class);
}

/// All that a feature tells of its roads. Minor classes sort first, so that they are drawn first.
struct RoadLook {
    int importance = 0;
    bool is_link = false;
    TravelMode mode{};
    bool is_allowed = false;
    /// Of the directions that the vehicle may take, or of both if there is none.
    std::array<LabelsId, 2> labels{};
    TextId ref{};
    TextId name{};
    bool is_oneway = false;
    int speed = 0;

    friend auto operator<=>(const RoadLook&, const RoadLook&) = default;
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
          grain_{frame.zoom() < least_detail_for_streets ? 4 : 1} {}

    VectorLayer draw() && {
        for_roads_in(
            graph_, frame_.box(), [&](RoadId road) { add_road(road); }, least_class_at(graph_, detail_));
        for (const auto& [look, edges] : features_) {
            query_.deadline.check();
            if (add_lines(edges, look.is_oneway)) add_properties(look);
        }
        return std::move(layer_);
    }

private:
    bool may_take(NodeId node) const {
        return graph_[node].cost.is_finite() && !graph_.labels_of(node).flags().intersects(vehicle_.banned);
    }

    /// `node` is a direction that the vehicle may take, if there is one.
    RoadLook look_of(NodeId node) const {
        const Way& way = graph_.way_of(node);
        const bool is_oneway = may_take(node) && !may_take(reversed(node));
        const auto [low, high] =
            std::minmax(graph_[node].labels, graph_[is_oneway ? node : reversed(node)].labels);
        const auto allows = [&](NodeId one) {
            return may_take(one) && query_.rules.ends.permits(graph_.labels_of(one));
        };
        RoadLook look{-static_cast<int>(way.road_class),
                      way.is_link,
                      way.mode[index(graph_.direction_of(node))],
                      allows(node) || allows(reversed(node)),
                      {low, high}};
        if (detail_ >= least_detail_for_refs) look.ref = way.ref;
        if (detail_ < least_detail_for_streets) return look;
        look.name = way.name;
        look.is_oneway = is_oneway;
        look.speed = std::max(speed_in_kmh(catalog_, graph_[node].cost),
                              is_oneway ? 0 : speed_in_kmh(catalog_, graph_[reversed(node)].cost));
        return look;
    }

    void add_road(RoadId road) {
        if (++road_count_ % 1024 == 0) query_.deadline.check();
        if (detail_ < least_detail_for_links && graph_[graph_[road].way].is_link) return;
        const NodeId forward = node_of(road, Direction::forward);
        const bool is_backward = !may_take(forward) && may_take(reversed(forward));
        const auto points = graph_.points_of(road);
        std::vector<TileEdge>* edges = nullptr;
        for (std::size_t at = 1; at < points.size(); ++at)
            frame_.clip(points[at - 1], points[at], grain_, [&](TileEdge edge) {
                if (!edges) edges = &features_[look_of(is_backward ? reversed(forward) : forward)];
                edges->push_back(is_backward ? TileEdge{edge[1], edge[0]} : edge);
            });
    }

    bool add_lines(std::span<const TileEdge> edges, bool are_directed) {
        // Half a pixel of a 512-pixel tile. Maps may enlarge the closer ones.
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

    std::string label_names(Flags flags) const {
        std::string names;
        for (std::size_t label = 0; label < catalog_.labels.size(); ++label)
            if (flags.intersects(vehicle_.label_flags[label]))
                names += (names.empty() ? "" : ",") + catalog_.labels[label].name;
        return names;
    }

    void add_properties(const RoadLook& look) {
        static constexpr std::array<std::string_view, dimensions.size()> limit_keys{
            "max_height", "max_width", "max_length", "max_weight", "max_axle_load"};
        const Labels labels = join(graph_[look.labels[0]], graph_[look.labels[1]]);
        layer_.text("class", classes_on_map[-look.importance].name);
        layer_.text("mode", mode_name(catalog_, look.mode));
        layer_.boolean("allowed", look.is_allowed);
        layer_.text("labels", label_names(labels.flags()));
        layer_.text("name", graph_[look.name]);
        layer_.text("ref", graph_[look.ref]);
        if (look.is_link) layer_.boolean("is_link", true);
        if (look.is_oneway) layer_.boolean("oneway", true);
        if (look.speed > 0) layer_.integer("speed", look.speed);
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
    int grain_;
    std::size_t road_count_ = 0;
    std::map<RoadLook, std::vector<TileEdge>> features_;
    VectorLayer layer_{"roads"};
};

}  // namespace

VectorLayer roads_layer(const Query& query, const TileFrame& frame) {
    return RoadsLayer{query, frame}.draw();
}

}  // namespace sidestep
