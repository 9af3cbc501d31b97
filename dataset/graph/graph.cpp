#include "dataset/graph/graph.hpp"

namespace sidestep {

Graph Graph::under_time_metric(std::size_t metric, std::size_t count) const {
    Graph graph = *this;
    const auto part_of = [](auto items, std::size_t part, std::size_t parts) {
        return items.subspan(part * (items.size() / parts), items.size() / parts);
    };
    graph.metric_paces = part_of(paces, metric, count);
    graph.metric_limits = part_of(pace_limits, metric, count);
    if (metric == 0) return graph;
    graph.node_weights = {};
    graph.turn_costs = part_of(further_turn_costs, metric - 1, count - 1);
    return graph;
}

Cost NodeTraffic::cost_between(Length from, Length to) const {
    Cost total;
    Length start = 0;
    for (const SegmentCost& segment : segments) {
        const Length end = start + segment.cost.length;
        const bool is_touched = start == end ? from <= start && end <= to : from < end && start < to;
        if (is_touched)
            total = total + share_of(segment.cost, std::max(from, start) - start, std::min(to, end) - start);
        start = end;
    }
    return total;
}

std::pair<const TrafficLayer*, std::uint32_t> TrafficLayer::find(NodeId node) const {
    for (const TrafficLayer* level = this; level != nullptr; level = level->below.get())
        for (const TrafficLayer* layer = level; layer != nullptr; layer = layer->shared.get())
            if (const std::uint32_t at = layer->positions.find(index(node)); at != IdPositions::absent)
                return {layer, at};
    return {};
}

const NodeWeights* TrafficLayer::weights_of(NodeId node) const {
    const auto [layer, at] = find(node);
    return layer != nullptr ? &layer->weights[at] : nullptr;
}

NodeTraffic Graph::traffic_on(NodeId node) const {
    node = original(node);
    if (layer != nullptr)
        if (const auto [top, at] = layer->find(node); top != nullptr) {
            const std::size_t first = top->first_segment[at];
            const std::size_t count = top->first_segment[at + 1] - first;
            return {std::span{top->segments}.subspan(first, count),
                    std::span{top->sources}.subspan(first, count), top->is_live};
        }
    const auto segments = items_with_key(traffic, node, &SegmentCost::node);
    if (segments.empty() || traffic_sources.empty()) return {segments};
    return {segments, traffic_sources.subspan(segments.data() - traffic.data(), segments.size())};
}

Cost Graph::cost_between(NodeId node, Length from, Length to) const {
    const NodeTraffic changed = layer != nullptr || !traffic.empty() ? traffic_on(node) : NodeTraffic{};
    if (changed.segments.empty()) return share_of((*this)[node].cost, from, to);
    Cost total = changed.cost_between(from, to);
    if (minimises_distance && total.is_finite()) total.weight = total.length;
    return total;
}

}  // namespace sidestep
