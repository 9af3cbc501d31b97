#include "router/search/hierarchy/unpacker.hpp"

#include "core/hierarchy/best_arcs.hpp"

namespace sidestep {

void Unpacker::unpack(const Hierarchy& hierarchy, const Filter& filter, std::span<const Rank> ranks,
                      std::vector<NodeId>& nodes) {
    links_.clear();
    pending_.clear();
    for (std::uint32_t step = 0; step < ranks.size(); ++step) {
        links_.push_back({ranks[step], step + 1});
        if (step + 1 == ranks.size()) break;
        const auto [rank, direction, position] =
            *best_arc_between(hierarchy, filter, ranks[step], ranks[step + 1]);
        pending_.push_back({&hierarchy.children[hierarchy.span_at(rank, direction).begin + position], step});
    }
    std::erase_if(pending_,
                  [](const Pending& arc) { return arc.children->middle == ShortcutChildren::no_middle; });
    while (!pending_.empty()) expand_level(hierarchy);

    const std::size_t first = nodes.size();
    nodes.resize(first + links_.size());
    std::uint32_t link = 0;
    for (NodeId& node : std::span{nodes}.subspan(first)) {
        node = hierarchy.node_at_rank[links_[link].rank];
        link = links_[link].next;
    }
}

void Unpacker::expand_level(const Hierarchy& hierarchy) {
    for (const Pending& shortcut : pending_) {
        __builtin_prefetch(&hierarchy.ranges[shortcut.children->middle]);
        __builtin_prefetch(&hierarchy.node_at_rank[shortcut.children->middle]);
    }
    auto link = static_cast<std::uint32_t>(links_.size());
    links_.resize(links_.size() + pending_.size());
    next_pending_.resize(2 * pending_.size());
    std::size_t count = 0;
    for (const auto [children, after] : pending_) {
        const auto [middle, first, second] = *children;
        links_[link] = {middle, links_[after].next};
        links_[after].next = link;
        const ShortcutChildren* const of_middle = &hierarchy.children[hierarchy.ranges[middle].first];
        // Whether a half is a shortcut is a coin toss, so it is written either way and counted without a
        // branch.
        for (const auto& [position, before] : {std::pair{first, after}, std::pair{second, link}}) {
            const bool is_shortcut = position != ShortcutChildren::original;
            next_pending_[count] = {of_middle + position * static_cast<std::size_t>(is_shortcut), before};
            __builtin_prefetch(next_pending_[count].children);
            count += static_cast<std::size_t>(is_shortcut);
        }
        ++link;
    }
    next_pending_.resize(count);
    pending_.swap(next_pending_);
}

}  // namespace sidestep
