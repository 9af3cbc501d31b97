#include "bench/baselines.hpp"

#include <tbb/parallel_invoke.h>

#include <numeric>

namespace sidestep {
namespace {

std::vector<Weight> one_to_all(const FlatGraph& graph, std::uint32_t root, std::size_t side) {
    std::vector<Weight> weights(graph.size(), unreachable);
    MinHeap queue;
    queue.push(weights[root] = 0, root);
    while (!queue.empty()) {
        const auto [weight, node] = queue.pop();
        if (weight != weights[node]) continue;
        for (const Arc& arc : graph.arcs(node, side))
            if (weight + arc.weight < weights[arc.other])
                queue.push(weights[arc.other] = weight + arc.weight, arc.other);
    }
    return weights;
}

}  // namespace

FlatGraph::FlatGraph(const LabelledGraph& graph) : label_sets_{graph.label_sets.values()} {
    for (const std::size_t side : {0, 1}) {
        const auto near = side == 0 ? &LabelledArc::tail : &LabelledArc::head;
        const auto far = side == 0 ? &LabelledArc::head : &LabelledArc::tail;
        auto& first = first_[side];
        first.resize(graph.node_count + 2);
        for (const LabelledArc& arc : graph.arcs) ++first[index(arc.*near) + 2];
        std::partial_sum(first.begin(), first.end(), first.begin());
        arcs_[side].resize(graph.arcs.size());
        for (const LabelledArc& arc : graph.arcs)
            arcs_[side][first[index(arc.*near) + 1]++] = {static_cast<Rank>(arc.*far), arc.cost.weight,
                                                          arc.labels};
        first.pop_back();
    }
}

BidirectionalDijkstra::BidirectionalDijkstra(const FlatGraph& graph)
    : graph_{graph}, weights_(graph.size(), {unreachable, unreachable}) {}

Weight BidirectionalDijkstra::run(NodeId source, NodeId target, const Filter& filter) {
    Weight best = unreachable;
    const auto improve = [&](std::size_t side, std::uint32_t node, Weight weight) {
        touched_.push_back(node);
        queues_[side].push(weights_[node][side] = weight, node);
        best = std::min(best, weight + weights_[node][1 - side]);
    };
    improve(0, index(source), 0);
    improve(1, index(target), 0);
    settled_ = 0;
    for (std::size_t side = 0; std::uint64_t{queues_[0].min_key()} + queues_[1].min_key() < best;
         side = 1 - side) {
        const auto [weight, node] = queues_[side].pop();
        if (weight != weights_[node][side]) continue;
        ++settled_;
        for (const Arc& arc : graph_.arcs(node, side))
            if (weight + arc.weight < weights_[arc.other][side] && filter.permits(graph_.labels_of(arc)))
                improve(side, arc.other, weight + arc.weight);
    }
    for (const std::uint32_t node : touched_) weights_[node] = {unreachable, unreachable};
    touched_.clear();
    for (MinHeap& queue : queues_) queue.clear();
    return best;
}

LandmarkSearch::LandmarkSearch(const FlatGraph& graph, NodeId start)
    : graph_{graph}, distances_(graph.size()), visits_(graph.size()) {
    std::vector<Weight> to_nearest(graph.size(), unreachable);
    auto root = static_cast<std::uint32_t>(start);
    // The first pass only finds a remote node to be the first landmark.
    for (std::size_t pass = 0; pass <= landmark_count; ++pass) {
        std::array<std::vector<Weight>, 2> weights;
        tbb::parallel_invoke([&] { weights[0] = one_to_all(graph, root, 0); },
                             [&] { weights[1] = one_to_all(graph, root, 1); });
        for (std::uint32_t node = 0; node < graph.size(); ++node) {
            if (pass > 0) distances_[node][pass - 1] = {weights[0][node], weights[1][node]};
            const bool is_connected = weights[0][node] != unreachable && weights[1][node] != unreachable;
            to_nearest[node] = !is_connected ? 0
                               : pass <= 1   ? weights[0][node]
                                             : std::min(to_nearest[node], weights[0][node]);
        }
        root = static_cast<std::uint32_t>(std::ranges::max_element(to_nearest) - to_nearest.begin());
    }
}

Weight LandmarkSearch::lower_bound_by(std::size_t landmark, std::uint32_t from, std::uint32_t to) const {
    const auto& a = distances_[from][landmark];
    const auto& b = distances_[to][landmark];
    return static_cast<Weight>(std::max({0, static_cast<int>(b[0] - a[0]), static_cast<int>(a[1] - b[1])}));
}

Weight LandmarkSearch::run(NodeId source, NodeId target, const Filter& filter) {
    std::array<std::size_t, landmark_count> landmarks{};
    std::iota(landmarks.begin(), landmarks.end(), 0);
    std::ranges::sort(landmarks, std::greater{},
                      [&](std::size_t at) { return lower_bound_by(at, index(source), index(target)); });
    const auto improve = [&](std::uint32_t node, Weight weight) {
        Visit& visit = visits_[node];
        if (visit.weight == unreachable) {
            touched_.push_back(node);
            for (const std::size_t landmark : std::span{landmarks}.first(active_count))
                visit.potential = std::max(visit.potential, lower_bound_by(landmark, node, index(target)));
        }
        visit.weight = weight;
        queue_.push(weight + visit.potential, node);
    };
    improve(index(source), 0);
    settled_ = 0;
    while (queue_.min_key() < visits_[index(target)].weight) {
        const auto [estimate, node] = queue_.pop();
        const Visit here = visits_[node];
        if (estimate != here.weight + here.potential) continue;
        ++settled_;
        for (const Arc& arc : graph_.arcs(node, 0))
            if (here.weight + arc.weight < visits_[arc.other].weight && filter.permits(graph_.labels_of(arc)))
                improve(arc.other, here.weight + arc.weight);
    }
    const Weight best = visits_[index(target)].weight;
    for (const std::uint32_t node : touched_) visits_[node] = {};
    touched_.clear();
    queue_.clear();
    return best;
}

}  // namespace sidestep
