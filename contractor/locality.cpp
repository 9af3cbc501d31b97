#include "contractor/locality.hpp"

#include <tbb/parallel_for.h>
#include <tbb/parallel_sort.h>

#include <numeric>

namespace sidestep {
namespace {

/// The old ranks in their new order. Ranks are cut into bands, each an eighth the size of the one below, so
/// that often visited nodes stay together. Within a band, a node's sort key is the highest node id among
/// itself and the nodes of the band from which arcs lead up to it.
std::vector<Rank> local_order(const Hierarchy& hierarchy) {
    const Rank core = hierarchy.first_core_rank();
    std::vector<std::uint64_t> keys(core);
    for (Rank rank = 0; rank < core; ++rank) keys[rank] = index(hierarchy.node_at_rank[rank]);
    for (Rank begin = 0, end = 0; begin < core; begin = end) {
        end = core - (core - begin) / 8;
        for (Rank rank = begin; rank < end; ++rank) {
            for (ArcNumber arc = hierarchy.ranges[rank].first; arc < hierarchy.ranges[rank + 1].first; ++arc)
                if (const Rank above = hierarchy.arcs[arc].other; above < end)
                    keys[above] = std::max(keys[above], keys[rank]);
            keys[rank] = keys[rank] << 32 | rank;
        }
        tbb::parallel_sort(keys.begin() + begin, keys.begin() + end);
    }
    std::vector<Rank> order(hierarchy.node_count());
    std::iota(order.begin(), order.end(), 0);
    for (Rank rank = 0; rank < core; ++rank) order[rank] = static_cast<Rank>(keys[rank]);
    return order;
}

}  // namespace

void renumber_for_locality(HierarchyData& hierarchy) {
    const std::vector<Rank> old_ranks = local_order(view_of(hierarchy));
    const auto count = static_cast<Rank>(old_ranks.size());
    const std::vector<ArcRange> old_ranges = hierarchy.ranges;
    const std::vector<NodeId> old_nodes = hierarchy.node_at_rank;
    std::vector<Rank> new_ranks(count);
    ArcNumber first = 0;
    for (Rank rank = 0; rank < count; ++rank) {
        const Rank old = old_ranks[rank];
        new_ranks[old] = hierarchy.ranks[index(old_nodes[old])] = rank;
        hierarchy.node_at_rank[rank] = old_nodes[old];
        hierarchy.ranges[rank] = {first, old_ranges[old].leaving};
        first += old_ranges[old + 1].first - old_ranges[old].first;
    }

    // One array at a time, since this holds it twice.
    const auto move_items = [&]<class Item>(std::vector<Item>& items, const auto& renumber) {
        std::vector<Item> moved(items.size());
        tbb::parallel_for(Rank{0}, count, [&](Rank rank) {
            ArcNumber from = old_ranges[old_ranks[rank]].first;
            for (ArcNumber to = hierarchy.ranges[rank].first; to < hierarchy.ranges[rank + 1].first; ++to)
                renumber(moved[to] = items[from++]);
        });
        items = std::move(moved);
    };
    move_items(hierarchy.arcs, [&](Arc& arc) { arc.other = new_ranks[arc.other]; });
    move_items(hierarchy.children, [&](ShortcutChildren& children) {
        if (children.middle != ShortcutChildren::no_middle) children.middle = new_ranks[children.middle];
    });
    move_items(hierarchy.secondary_weights, [](SecondaryWeights&) {});
}

}  // namespace sidestep
