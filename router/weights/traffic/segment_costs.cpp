#include "router/weights/traffic/segment_costs.hpp"

#include <algorithm>

namespace sidestep {
namespace {

/// The row that counts for a segment, or null.
const RoadSpeed* row_for_step(std::span<const RoadSpeed> rows, std::uint32_t step, RowKind kind) {
    const RoadSpeed* found = nullptr;
    for (const RoadSpeed& row : rows)
        if (row.first_step <= step && step < row.end_step &&
            (found == nullptr || kind == RowKind::speeds || row.kmh() <= found->kmh()))
            found = &row;
    return found;
}

}  // namespace

SegmentCoster::SegmentCoster(const Catalog& catalog, std::size_t metric, const Graph& usual)
    : catalog_{catalog}, metric_{metric}, usual_{usual.under(nullptr)} {
    usual_.minimises_distance = false;
}

/// The node's ratio of weight to duration, which traffic keeps so that the profile's weight factors still
/// apply.
double SegmentCoster::weight_factor_of(NodeId node) const {
    Cost open = usual_[node].cost;
    if (!open.is_finite()) {
        open = {};
        for (const SegmentCost& segment : usual_.traffic_on(node).segments)
            if (segment.cost.is_finite()) open = open + segment.cost;
    }
    return open.duration == 0 ? 1 : static_cast<double>(open.weight) / open.duration;
}

/// A row gives the speed of traffic, which a vehicle may be unable or forbidden to keep.
double SegmentCoster::max_kmh_on(NodeId node) const {
    const std::size_t pace = index(usual_.node_paces[index(node)]);
    if (!usual_.metric_limits.empty())
        return usual_.metric_limits[pace] > 0 ? usual_.metric_limits[pace] : INFINITY;
    // Older datasets do not know a heavy vehicle's limits, so it gets no faster than the map makes it.
    const Duration per_kilometre = usual_.metric_paces[pace].duration;
    const bool is_heavy = metric_ > 0 || (catalog_.mode == "driving" && catalog_.metrics[0].top_speed < 130);
    return is_heavy && per_kilometre > 0 ? 3600.0 * catalog_.ticks_per_second / per_kilometre : INFINITY;
}

void SegmentCoster::append_segments(const Graph& below, std::span<const RoadSpeed> rows, RowKind kind,
                                    std::vector<SegmentCost>& segments,
                                    std::vector<SpeedSource>& sources) const {
    const NodeId node = rows.front().node;
    const auto points = usual_.points_of(usual_.road_of(node));
    const bool is_forward = usual_.direction_of(node) == Direction::forward;
    const auto count = static_cast<std::uint32_t>(points.size() - 1);
    const Cost whole = usual_[node].cost;
    const NodeTraffic before = below.traffic_on(node);
    const double factor = weight_factor_of(node);
    const double max_kmh = max_kmh_on(node);

    Length start = 0;
    for (std::uint32_t step = 0; step < count; ++step) {
        const std::uint32_t first = is_forward ? step : count - step;
        const Length length = std::min(
            whole.length - start, length_between(points[first], points[is_forward ? first + 1 : first - 1]));
        Cost cost =
            before.segments.empty() ? share_of(whole, start, start + length) : before.segments[step].cost;
        start += length;
        const RoadSpeed* row = cost.is_finite() ? row_for_step(rows, step, kind) : nullptr;
        if (row != nullptr && row->is_closure()) {
            cost = {unreachable, 0, length};
        } else if (row != nullptr) {
            const double ticks =
                3.6 * to_metres(length) / std::min<double>(row->kmh(), max_kmh) * catalog_.ticks_per_second;
            const Cost own{whole_ticks(ticks * factor), whole_ticks(ticks), length};
            if (kind == RowKind::speeds)
                cost = own;
            else if (before.source_of(step) == 0 || own.duration >= cost.duration)
                cost = {std::max(own.weight, cost.weight), own.duration, length};
            else
                row = nullptr;
        }
        segments.push_back({node, cost});
        sources.push_back(row != nullptr ? static_cast<SpeedSource>(row->source) : before.source_of(step));
    }
}

std::shared_ptr<const TrafficLayer> SegmentCoster::layer_of(std::span<const RoadSpeed> rows, RowKind kind,
                                                            std::shared_ptr<const TrafficLayer> below) const {
    if (rows.empty()) return below;
    return std::make_shared<const TrafficLayer>(new_layer(rows, kind, std::move(below)));
}

std::shared_ptr<const TrafficLayer> SegmentCoster::variant_layer_of(
    std::span<const RoadSpeed> rows, RowKind kind, std::shared_ptr<const TrafficLayer> below,
    const Graph& base, std::shared_ptr<const TrafficLayer> of_base) const {
    if (rows.empty()) return below;
    std::vector<RoadSpeed> own_rows;
    std::ranges::copy_if(rows, std::back_inserter(own_rows),
                         [&](const RoadSpeed& row) { return usual_.differs_in_pace(base, row.node); });
    TrafficLayer layer = new_layer(own_rows, kind, std::move(below));
    layer.shared = std::move(of_base);
    return std::make_shared<const TrafficLayer>(std::move(layer));
}

TrafficLayer SegmentCoster::new_layer(std::span<const RoadSpeed> rows, RowKind kind,
                                      std::shared_ptr<const TrafficLayer> below) const {
    const Graph graph = usual_.under(below.get());
    TrafficLayer layer{.below = std::move(below),
                       .is_live = kind == RowKind::speeds,
                       .positions = IdPositions{graph.nodes.size()}};
    for (std::size_t first = 0, end = 0; first < rows.size(); first = end) {
        while (end < rows.size() && rows[end].node == rows[first].node) ++end;
        append_segments(graph, rows.subspan(first, end - first), kind, layer.segments, layer.sources);
        Cost sum;
        for (const SegmentCost& segment : std::span{layer.segments}.subspan(layer.first_segment.back()))
            sum = sum + segment.cost;
        layer.nodes.push_back(rows[first].node);
        layer.weights.push_back({sum.weight, sum.duration});
        layer.first_segment.push_back(layer.segments.size());
    }
    layer.segments.shrink_to_fit();
    add_copies_and_positions(graph, layer);
    return layer;
}

void add_copies_and_positions(const Graph& graph, TrafficLayer& layer) {
    for (std::size_t at = 0, count = layer.nodes.size(); at < count; ++at)
        graph.for_node_and_copies(layer.nodes[at], [&](NodeId node) {
            if (node == layer.nodes[at]) return;
            layer.nodes.push_back(node);
            layer.weights.push_back(NodeWeights{layer.weights[at]});
        });
    layer.first_segment.resize(layer.nodes.size() + 1, layer.segments.size());
    for (const NodeId node : layer.nodes) layer.positions.push_back(index(node));
}

}  // namespace sidestep
