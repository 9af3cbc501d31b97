#include "router/search/hierarchy/hierarchy_search.hpp"

#include <algorithm>

namespace sidestep {
namespace {

constexpr auto from_source = index(Direction::forward);
constexpr auto from_target = index(Direction::backward);

}  // namespace

Weight HierarchySearch::run(const FilteredHierarchy& hierarchy, SearchSources sources, SearchSources targets,
                            Weight bound, const Deadline& deadline) {
    best_ = bound;
    meets_in_core_ = false;
    settled_in_core_ = 0;
    below_[from_source].start(hierarchy.base(), hierarchy.filter(), sources, Direction::forward);
    below_[from_target].start(hierarchy.base(), hierarchy.filter(), targets, Direction::backward);
    search_below_core();

    enter_core(hierarchy);
    const MinHeap& forward = queues_[from_source];
    const MinHeap& backward = queues_[from_target];
    const auto is_worth_it = [&](const MinHeap& queue) { return queue.min_key() < best_; };
    if (forward.empty() || backward.empty()) return best_;
    if (const Hierarchy* top = hierarchy.top()) {
        while (is_worth_it(forward) || is_worth_it(backward)) {
            if (is_worth_it(forward)) settle_in_contracted_core<Direction::forward>(*top);
            if (is_worth_it(backward)) settle_in_contracted_core<Direction::backward>(*top);
        }
        return best_;
    }
    if (hierarchy.guide() != nullptr) {
        cross_with_guide(hierarchy, deadline);
        return best_;
    }
    for (unsigned step = 1; std::uint64_t{forward.min_key()} + backward.min_key() < best_; ++step) {
        if (step % 4096 == 0) deadline.check();
        settle_in_flat_core<Direction::forward>(hierarchy);
        if (!backward.empty()) settle_in_flat_core<Direction::backward>(hierarchy);
    }
    return best_;
}

void HierarchySearch::search_below_core() {
    while (below_[from_source].frontier() < best_ || below_[from_target].frontier() < best_)
        for (const std::size_t side : {from_source, from_target}) {
            if (below_[side].frontier() >= best_) continue;
            const auto [weight, rank] = below_[side].settle_next();
            if (weight == unreachable || weight + below_[1 - side].weight_at(rank) >= best_) continue;
            best_ = weight + below_[1 - side].weight_at(rank);
            meeting_ = rank;
        }
}

void HierarchySearch::enter_core(const FilteredHierarchy& hierarchy) {
    const Rank size =
        hierarchy.top() != nullptr ? hierarchy.top()->node_count() : hierarchy.base().core_size();
    for (const std::size_t side : {from_source, from_target}) {
        auto& [weights, parents, visited] = core_[side];
        for (const Rank place : visited) weights[place] = unreachable;
        visited.clear();
        queues_[side].clear();
        if (weights.size() >= size) continue;
        weights.resize(size, unreachable);
        parents.resize(weights.size());
    }
    for (const Direction direction : {Direction::forward, Direction::backward})
        hierarchy.for_entries(below_[index(direction)], [&](Rank rank) {
            const Weight weight = below_[index(direction)].weight_at(rank);
            if (weight < best_) improve_in_core(direction, hierarchy.place_in_core(rank), weight, no_parent);
        });
}

inline void HierarchySearch::improve_in_core(Direction direction, Rank place, Weight weight, Rank parent,
                                             Weight potential) {
    CoreSide& side = core_[index(direction)];
    if (side.weights[place] == unreachable) side.visited.push_back(place);
    side.weights[place] = weight;
    side.parents[place] = parent;
    queues_[index(direction)].push(weight + potential, place);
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
    ++settled_in_core_;
    for (const Arc& arc : top.arcs_at(place, opposite(Towards)))
        if (weights[arc.other] + arc.weight < weight) return;
    for (const Arc& arc : top.arcs_at(place, Towards))
        if (weight + arc.weight < std::min(weights[arc.other], best_))
            improve_in_core(Towards, arc.other, weight + arc.weight, place);
}

template <Direction Towards>
void HierarchySearch::settle_in_flat_core(const FilteredHierarchy& hierarchy) {
    const Hierarchy& base = hierarchy.base();
    const Rank first_core = base.first_core_rank();
    const Weight* const weights = core_[index(Towards)].weights.data();
    const auto [weight, place] = queues_[index(Towards)].pop();
    if (weight != weights[place]) return;
    ++settled_in_core_;
    for (const Arc& arc : base.core_arcs_at(first_core + place, Towards))
        if (weight + arc.weight < weights[arc.other - first_core] &&
            hierarchy.filter().permits(base.labels_of(arc)))
            improve_in_core(Towards, arc.other - first_core, weight + arc.weight, place);
}

/// A* from the source's entries, with the guide's distance to the target's as the lower bound.
void HierarchySearch::cross_with_guide(const FilteredHierarchy& hierarchy, const Deadline& deadline) {
    potential_sources_.clear();
    for (const Rank place : core_[from_target].visited)
        potential_sources_.push_back({id_at<NodeId>(place), {core_[from_target].weights[place]}});
    const FilteredHierarchy guide{*hierarchy.guide(), {}, nullptr};
    guide_.reset(guide, potential_sources_, Direction::backward, deadline);
    const auto potential = [&](Rank place) { return guide_(id_at<NodeId>(place)); };

    const Hierarchy& base = hierarchy.base();
    const Rank first_core = base.first_core_rank();
    const Weight* const weights = core_[from_source].weights.data();
    MinHeap& queue = queues_[from_source];
    queue.clear();
    for (const Rank place : core_[from_source].visited) queue.push(weights[place] + potential(place), place);
    while (queue.min_key() < best_) {
        const auto [estimate, place] = queue.pop();
        const Weight weight = weights[place];
        if (estimate != weight + potential(place)) continue;
        if (++settled_in_core_ % 4096 == 0) deadline.check();
        for (const Arc& arc : base.core_arcs_at(first_core + place, Direction::forward))
            if (const Rank next = arc.other - first_core;
                weight + arc.weight < weights[next] && hierarchy.filter().permits(base.labels_of(arc)))
                improve_in_core(Direction::forward, next, weight + arc.weight, place, potential(next));
    }
}

void HierarchySearch::append_path(const FilteredHierarchy& hierarchy, std::vector<NodeId>& nodes) {
    ranks_.clear();
    if (meets_in_core_)
        append_core_path(hierarchy);
    else
        ranks_.push_back(meeting_);
    for (const UpwardSearch& side : below_) {
        std::ranges::reverse(ranks_);
        for (Rank rank = ranks_.back(); (rank = side.visits().find(rank)->parent) != no_parent;)
            ranks_.push_back(rank);
    }
    const ContractedCore* core = hierarchy.contracted_core();
    for (std::size_t first = 0, end = 1; first < ranks_.size(); ++end) {
        if (end < ranks_.size() && (core == nullptr || !core->is_turn(ranks_[end - 1], ranks_[end])))
            continue;
        unpacker_.unpack(hierarchy.base(), hierarchy.filter(), std::span{ranks_}.subspan(first, end - first),
                         nodes);
        first = end;
    }
}

void HierarchySearch::append_core_path(const FilteredHierarchy& hierarchy) {
    ranks_.push_back(meeting_);
    for (const CoreSide& side : core_) {
        std::ranges::reverse(ranks_);
        while (side.parents[ranks_.back()] != no_parent) ranks_.push_back(side.parents[ranks_.back()]);
    }
    if (const Hierarchy* top = hierarchy.top()) {
        core_nodes_.clear();
        unpacker_.unpack(*top, hierarchy.filter(), ranks_, core_nodes_);
        ranks_.clear();
        for (const NodeId node : core_nodes_)
            ranks_.push_back(hierarchy.contracted_core()->base_rank_of(node));
    } else {
        for (Rank& rank : ranks_) rank += hierarchy.base().first_core_rank();
    }
}

}  // namespace sidestep
