#include "router/search/hierarchy/hierarchy_search.hpp"

#include <algorithm>

namespace sidestep {

Weight HierarchySearch::run(const FilteredHierarchy& hierarchy, SearchSources sources, SearchSources targets,
                            Weight bound, const Deadline& deadline) {
    below_[0].start(hierarchy.base(), hierarchy.filter(), sources, Direction::forward);
    below_[1].start(hierarchy.base(), hierarchy.filter(), targets, Direction::backward);
    const Weight below_core = search_below_core(bound);
    for (const std::size_t side : {0, 1}) {
        entries_[side].clear();
        hierarchy.for_entries(below_[side], [&](Rank rank) {
            const Weight weight = below_[side].weight_at(rank);
            if (weight < below_core) entries_[side].push_back({hierarchy.place_in_core(rank), weight});
        });
    }
    const Weight best = core_.run(hierarchy, entries_, below_core, deadline);
    meets_in_core_ = best < below_core;
    return best;
}

Weight HierarchySearch::search_below_core(Weight bound) {
    Weight best = bound;
    while (below_[0].frontier() < best || below_[1].frontier() < best)
        for (const std::size_t side : {0, 1}) {
            if (below_[side].frontier() >= best) continue;
            const auto [weight, rank] = below_[side].settle_next();
            if (weight == unreachable || weight + below_[1 - side].weight_at(rank) >= best) continue;
            best = weight + below_[1 - side].weight_at(rank);
            meeting_ = rank;
        }
    return best;
}

void HierarchySearch::append_path(const FilteredHierarchy& hierarchy, std::vector<NodeId>& nodes) {
    if (meets_in_core_)
        core_.unpack(hierarchy, ranks_);
    else
        ranks_.assign(1, meeting_);
    for (const UpwardSearch& side : below_) {
        std::ranges::reverse(ranks_);
        for (Rank rank = ranks_.back(); (rank = side.visits().find(rank)->parent) != UpwardSearch::no_parent;)
            ranks_.push_back(rank);
    }
    // A turn of a widened core is no arc of the hierarchy, so the path is unpacked between such turns.
    const CustomisedCore* core = hierarchy.core();
    for (std::size_t first = 0, end = 1; first < ranks_.size(); ++end) {
        if (end < ranks_.size() &&
            (core == nullptr || core->turn_between(ranks_[end - 1], ranks_[end]) == nullptr))
            continue;
        unpacker_.unpack(hierarchy.base(), hierarchy.filter(), std::span{ranks_}.subspan(first, end - first),
                         nodes);
        first = end;
    }
}

}  // namespace sidestep
