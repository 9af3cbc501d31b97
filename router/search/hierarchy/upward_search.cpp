#include "router/search/hierarchy/upward_search.hpp"

namespace sidestep {

inline void UpwardSearch::offer(Rank rank, const Visit& visit) {
    Visit& known = visits_[rank];
    if (visit.weight >= known.weight) return;
    const bool is_new = known.weight == unreachable;
    known = visit;
    if (rank >= first_core_) {
        if (is_new) core_entries_.push_back(rank);
        return;
    }
    queue_.push(visit.weight, rank);
    const auto* arcs =
        reinterpret_cast<const char*>(hierarchy_->arcs.data() + hierarchy_->ranges[rank].first);
    for (const int line : {0, 64, 128}) __builtin_prefetch(arcs + line);
}

void UpwardSearch::start(const Hierarchy& hierarchy, const Filter& filter, SearchSources sources,
                         Direction direction) {
    hierarchy_ = &hierarchy;
    filter_ = filter;
    direction_ = direction;
    first_core_ = hierarchy.first_core_rank();
    visits_.clear();
    queue_.clear();
    unstalled_.clear();
    core_entries_.clear();
    settled_ = 0;
    for (std::uint32_t source = 0; source < sources.size(); ++source)
        offer(hierarchy.rank_of(sources[source].node), {sources[source].cost.weight, no_parent, source});
}

MinHeap::Entry UpwardSearch::settle_next() {
    const auto [weight, rank] = queue_.pop();
    if (weight != weight_at(rank)) return {unreachable, rank};
    ++settled_;
    const Arc* const arcs = hierarchy_->arcs.data();
    const Labels* const label_sets = hierarchy_->label_sets.data();
    const Filter filter = filter_;

    // Stall on demand: the node may be nearer by way of a higher one, if the filter permits that way.
    for (auto [arc, end] = hierarchy_->span_at(rank, opposite(direction_)); arc < end; ++arc)
        if (weight_at(arcs[arc].other) + arcs[arc].weight < weight &&
            filter.permits(label_sets[index(arcs[arc].labels)]))
            return {unreachable, rank};

    unstalled_.push_back(rank);
    const auto [begin, end] = hierarchy_->span_at(rank, direction_);
    Rank last = rank;
    for (ArcNumber arc = begin; arc < end; ++arc) {
        if (arcs[arc].other == last || !filter.permits(label_sets[index(arcs[arc].labels)])) continue;
        last = arcs[arc].other;
        offer(last, {weight + arcs[arc].weight, rank, static_cast<std::uint32_t>(arc - begin)});
    }
    return {weight, rank};
}

}  // namespace sidestep
