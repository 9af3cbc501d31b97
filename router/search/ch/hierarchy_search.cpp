#include "router/search/ch/hierarchy_search.hpp"

#include <algorithm>

namespace sidestep {

void Unpacker::unpack(std::span<const Hop> hops, std::vector<NodeId>& nodes) {
    // The first link stands for the path's first node.
    links_.assign(1, {NodeId{}, 1});
    if (arcs_.size() < hops.size()) arcs_.resize(hops.size());
    std::size_t count = 0;
    for (std::uint32_t step = 0; step < hops.size(); ++step) {
        const Hop& hop = hops[step];
        links_.push_back({hop.head, step + 2});
        if (hop.record == nullptr) continue;
        arcs_[count] = {hop.record, NodeRecord{hop.record}.expansion(hop.number), step};
        __builtin_prefetch(arcs_[count++].expansion.row);
    }
    while (count > 0) count = insert_middles(find_middles(count));

    const std::size_t first = nodes.size();
    nodes.resize(first + links_.size() - 1);
    std::uint32_t link = 0;
    for (NodeId& node : std::span{nodes}.subspan(first)) {
        link = links_[link].next;
        node = links_[link].node;
    }
}

/// Fills `middles_` from the shortcuts among `arcs_`, and returns their count.
std::size_t Unpacker::find_middles(std::size_t arc_count) {
    if (middles_.size() < arc_count) middles_.resize(arc_count);
    PendingMiddle* next = middles_.data();
    for (const PendingArc& arc : std::span{arcs_}.first(arc_count)) {
        const std::int64_t distance = arc.expansion.middle();
        if (distance == 0) continue;
        __builtin_prefetch(arc.record - distance);
        *next++ = {arc.record - distance, arc.expansion.children(), arc.after};
    }
    return next - middles_.data();
}

/// Links `middles_` into the path, fills `arcs_` with the children that are shortcuts, and returns their
/// count.
[[gnu::flatten]] std::size_t Unpacker::insert_middles(std::size_t middle_count) {
    auto link = static_cast<std::uint32_t>(links_.size());
    links_.resize(links_.size() + middle_count);
    if (arcs_.size() < 2 * middle_count) arcs_.resize(2 * middle_count);
    Link* const links = links_.data();
    PendingArc* next = arcs_.data();
    for (const PendingMiddle middle : std::span{middles_}.first(middle_count)) {
        const NodeRecord record{middle.record};
        links[link] = {record.node(), links[middle.after].next};
        links[middle.after].next = link;
        // A branch on whether a child is a shortcut would mispredict, so the child is always written and only
        // the count depends on it.
        const auto add_child = [&](std::uint32_t first_arc, std::uint32_t child, std::uint32_t after) {
            const auto is_shortcut = static_cast<std::uint32_t>(child != ShortcutChildren::original);
            *next = {middle.record, record.expansion(first_arc + child - is_shortcut), after};
            __builtin_prefetch(next->expansion.row);
            next += is_shortcut;
        };
        add_child(record.leaving_count(), middle.children.entering, middle.after);
        add_child(0, middle.children.leaving, link++);
    }
    return next - arcs_.data();
}

Weight HierarchySearch::run(const FilteredHierarchy& hierarchy, SearchSources sources, SearchSources targets,
                            Weight bound, const Deadline& deadline) {
    below_[0].start(hierarchy, sources, Direction::forward);
    below_[1].start(hierarchy, targets, Direction::backward);
    const Weight below_top = search_below_top(bound);
    const Weight best = hierarchy.unopened() != nullptr
                            ? opened_.run(hierarchy, below_[0], below_[1], targets, below_top, deadline)
                            : cross_core(hierarchy, below_top, deadline);
    meets_at_top_ = best < below_top;
    return best;
}

Weight HierarchySearch::cross_core(const FilteredHierarchy& hierarchy, Weight bound,
                                   const Deadline& deadline) {
    for (const std::size_t side : {0, 1}) {
        entries_[side].clear();
        for (const Rank rank : below_[side].top_entries())
            if (const Weight weight = below_[side].weight_at(rank); weight < bound)
                entries_[side].push_back({hierarchy.height_at(rank) - hierarchy.first_core_rank(), weight});
    }
    return core_.run(hierarchy, entries_, bound, deadline);
}

Weight HierarchySearch::search_below_top(Weight bound) {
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
    if (!meets_at_top_)
        heights_.assign(1, meeting_);
    else if (hierarchy.unopened() != nullptr)
        opened_.get_path(heights_);
    else
        core_.get_path(hierarchy, heights_);
    for (const UpwardSearch& side : below_) {
        std::ranges::reverse(heights_);
        for (Rank rank = hierarchy.rank_at(heights_.back());
             (rank = side.visits().at(rank).parent) != UpwardSearch::no_parent;)
            heights_.push_back(rank);
    }
    hops_.clear();
    for (std::size_t step = 1; step < heights_.size(); ++step)
        hierarchy.append_hops_between(heights_[step - 1], heights_[step], hops_);
    nodes.push_back(hierarchy.node_at(hierarchy.rank_at(heights_.front())));
    unpacker_.unpack(hops_, nodes);
}

}  // namespace sidestep
