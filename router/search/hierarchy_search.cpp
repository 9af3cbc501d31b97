#include "router/search/hierarchy_search.hpp"

#include <algorithm>

namespace sidestep {
namespace {

constexpr auto from_source = index(Direction::forward);
constexpr auto from_target = index(Direction::backward);

std::span<const Arc> arcs_of(const Hierarchy& hierarchy, Rank rank, Direction direction) {
    const auto [begin, end] = hierarchy.arcs_at(rank, direction);
    return {hierarchy.arcs.data() + begin, hierarchy.arcs.data() + end};
}

}  // namespace

Weight HierarchySearch::run(const Layers& layers, Seeds sources, Seeds targets, Weight bound,
                            const Deadline& deadline) {
    const Hierarchy& base = layers.base();
    best_ = bound;
    meets_in_core_ = false;
    settled_ = 0;
    visits_.clear();
    for (const std::size_t side : {from_source, from_target}) {
        queues_[side].clear();
        for (const EndSearch::Seed& seed : side == from_source ? sources : targets) {
            const Rank rank = base.rank_of(seed.node);
            Weight& weight = visits_[rank].weight[side];
            if (seed.cost.weight >= weight) continue;
            weight = seed.cost.weight;
            if (rank < base.first_core_rank()) queues_[side].push(weight, rank);
        }
    }

    MinHeap& forward = queues_[from_source];
    MinHeap& backward = queues_[from_target];
    const auto is_worth_it = [&](const MinHeap& queue) { return queue.min_key() < best_; };
    while (is_worth_it(forward) || is_worth_it(backward)) {
        if (is_worth_it(forward)) settle_below_core<Direction::forward>(layers);
        if (is_worth_it(backward)) settle_below_core<Direction::backward>(layers);
    }

    enter_core(layers);
    if (forward.empty() || backward.empty()) return best_;
    if (const Hierarchy* top = layers.top()) {
        while (is_worth_it(forward) || is_worth_it(backward)) {
            if (is_worth_it(forward)) settle_in_contracted_core<Direction::forward>(*top);
            if (is_worth_it(backward)) settle_in_contracted_core<Direction::backward>(*top);
        }
        return best_;
    }
    for (unsigned step = 1; std::uint64_t{forward.min_key()} + backward.min_key() < best_; ++step) {
        if (step % 4096 == 0) deadline.check();
        settle_in_flat_core<Direction::forward>(layers);
        if (!backward.empty()) settle_in_flat_core<Direction::backward>(layers);
    }
    return best_;
}

template <Direction Towards>
void HierarchySearch::settle_below_core(const Layers& layers) {
    constexpr std::size_t side = index(Towards);
    const Hierarchy& base = layers.base();
    const auto [weight, rank] = queues_[side].pop();
    const Visit here = *visits_.find(rank);
    if (weight != here.weight[side]) return;
    ++settled_;
    if (weight + here.weight[1 - side] < best_) {
        best_ = weight + here.weight[1 - side];
        meeting_ = rank;
    }

    // Stall on demand: no shortest path goes on from a node that is nearer by way of a higher one.
    for (const Arc& arc : arcs_of(base, rank, opposite(Towards))) {
        const Visit* above = visits_.find(arc.other);
        if (above != nullptr && above->weight[side] + arc.weight < weight &&
            layers.filter().permits(base.labels_of(arc)))
            return;
    }
    const Rank first_core = base.first_core_rank();
    for (const Arc& arc : arcs_of(base, rank, Towards)) {
        if (!layers.filter().permits(base.labels_of(arc))) continue;
        Visit& there = visits_[arc.other];
        if (weight + arc.weight >= there.weight[side]) continue;
        there.weight[side] = weight + arc.weight;
        there.parent[side] = rank;
        if (arc.other >= first_core) continue;
        queues_[side].push(weight + arc.weight, arc.other);
        __builtin_prefetch(&base.arcs[base.ranges[arc.other].first]);
    }
}

void HierarchySearch::enter_core(const Layers& layers) {
    const Rank first_core = layers.base().first_core_rank();
    for (const std::size_t side : {from_source, from_target}) {
        auto& [weights, parents, visited] = core_[side];
        for (const Rank place : visited) weights[place] = unreachable;
        visited.clear();
        queues_[side].clear();
        if (weights.size() >= layers.base().core_size()) continue;
        weights.resize(layers.base().core_size(), unreachable);
        parents.resize(weights.size());
    }
    const Hierarchy* top = layers.top();
    visits_.for_each([&](Rank rank, const Visit& visit) {
        if (rank < first_core) return;
        const Rank place = top != nullptr ? top->ranks[rank - first_core] : rank - first_core;
        for (const Direction direction : {Direction::forward, Direction::backward})
            if (visit.weight[index(direction)] < best_)
                improve_in_core(direction, place, visit.weight[index(direction)], no_parent);
    });
}

inline void HierarchySearch::improve_in_core(Direction direction, Rank place, Weight weight, Rank parent) {
    CoreSide& side = core_[index(direction)];
    if (side.weights[place] == unreachable) side.visited.push_back(place);
    side.weights[place] = weight;
    side.parents[place] = parent;
    queues_[index(direction)].push(weight, place);
    const Weight total = weight + core_[index(opposite(direction))].weights[place];
    if (total >= best_) return;
    best_ = total;
    meeting_ = place;
    meets_in_core_ = true;
}

template <Direction Towards>
void HierarchySearch::settle_in_contracted_core(const Hierarchy& top) {
    const Weight* const weights = core_[index(Towards)].weights.data();
    const auto [weight, place] = queues_[index(Towards)].pop();
    if (weight != weights[place]) return;
    ++settled_;
    for (const Arc& arc : arcs_of(top, place, opposite(Towards)))
        if (weights[arc.other] + arc.weight < weight) return;
    for (const Arc& arc : arcs_of(top, place, Towards))
        if (weight + arc.weight < std::min(weights[arc.other], best_))
            improve_in_core(Towards, arc.other, weight + arc.weight, place);
}

template <Direction Towards>
void HierarchySearch::settle_in_flat_core(const Layers& layers) {
    const Hierarchy& base = layers.base();
    const Rank first_core = base.first_core_rank();
    const Weight* const weights = core_[index(Towards)].weights.data();
    const auto [weight, place] = queues_[index(Towards)].pop();
    if (weight != weights[place]) return;
    ++settled_;
    for (const Arc& arc : arcs_of(base, first_core + place, Towards))
        if (weight + arc.weight < weights[arc.other - first_core] &&
            layers.filter().permits(base.labels_of(arc)))
            improve_in_core(Towards, arc.other - first_core, weight + arc.weight, place);
}

void HierarchySearch::append_path(const Layers& layers, std::vector<NodeId>& nodes) {
    ranks_.clear();
    if (meets_in_core_)
        append_core_path(layers);
    else
        ranks_.push_back(meeting_);
    for (const std::size_t side : {from_source, from_target}) {
        std::ranges::reverse(ranks_);
        for (Rank rank = visits_.find(ranks_.back())->parent[side]; rank != no_parent;
             rank = visits_.find(rank)->parent[side])
            ranks_.push_back(rank);
    }
    unpacker_.unpack(layers.base(), layers.filter(), ranks_, nodes);
}

void HierarchySearch::append_core_path(const Layers& layers) {
    ranks_.push_back(meeting_);
    for (const CoreSide& side : core_) {
        std::ranges::reverse(ranks_);
        while (side.parents[ranks_.back()] != no_parent) ranks_.push_back(side.parents[ranks_.back()]);
    }
    if (const Hierarchy* top = layers.top()) {
        core_nodes_.clear();
        unpacker_.unpack(*top, layers.filter(), ranks_, core_nodes_);
        ranks_.clear();
        for (const NodeId node : core_nodes_) ranks_.push_back(static_cast<Rank>(node));
    }
    for (Rank& rank : ranks_) rank += layers.base().first_core_rank();
}

}  // namespace sidestep
