#pragma once

#include <algorithm>
#include <optional>
#include <span>

#include "base/util/arrays.hpp"
#include "base/util/id_positions.hpp"
#include "dataset/graph/labels.hpp"
#include "dataset/hierarchy/extents.hpp"
#include "dataset/hierarchy/node_record.hpp"

namespace sidestep {

/// The round of a contraction that removed a node. Rounds are all that is needed to repeat its order.
using Round = std::uint16_t;
/// The round of the nodes that were not contracted.
inline constexpr Round core_round = 0xFFFF;

/// The arrays of a hierarchy, owned or borrowed.
template <template <class> class Array>
struct HierarchyArrays {
    static constexpr Rank ranks_per_block = 4096;

    /// A `NodeRecord` for each rank, then padding.
    Array<std::byte> records;
    /// Indexed by rank, with a sentinel: the offset of the record from that of its block.
    Array<std::uint32_t> record_offsets;
    Array<std::uint64_t> block_offsets;
    Array<Rank> ranks;
    /// Each node's `Round`, read only to contract in the same order with other weights. Empty in a hierarchy
    /// that took another metric's order.
    Array<Round> rounds;
    /// The distinct label sets. The sets that the core's arcs use come first.
    Array<Labels> label_sets;
    /// One number: the lowest rank of the core, or the count of nodes if there is none.
    Array<Rank> core_start;
    /// One number: the count of arcs, in which core arcs count twice.
    Array<std::uint64_t> arc_total;

    /// An unpacked copy of the core's arcs, as an adjacency array with a leaving and an entering list for
    /// each node.
    Array<std::uint64_t> first_core_arc;
    Array<Arc> core_arcs;
    Array<SecondaryWeights> core_secondary_weights;
    /// The core's nodes in nested dissection order, each as its rank less the core's first rank.
    Array<std::uint32_t> core_order;

    /// The two arrays of an `ExtentTree`. Both are empty if the extents are not known.
    Array<std::byte> extent_entries;
    Array<GridBox> extent_boxes;

    /// Calls `visit(section name, that array of each hierarchy...)` for every array.
    static void each(auto&& visit, auto&... hierarchies) {
        visit("records", hierarchies.records...);
        visit("record_offsets", hierarchies.record_offsets...);
        visit("block_offsets", hierarchies.block_offsets...);
        visit("ranks", hierarchies.ranks...);
        visit("rounds", hierarchies.rounds...);
        visit("label_sets", hierarchies.label_sets...);
        visit("core_start", hierarchies.core_start...);
        visit("arc_total", hierarchies.arc_total...);
        visit("first_core_arc", hierarchies.first_core_arc...);
        visit("core_arcs", hierarchies.core_arcs...);
        visit("core_secondary_weights", hierarchies.core_secondary_weights...);
        visit("core_order", hierarchies.core_order...);
        visit("extent_entries", hierarchies.extent_entries...);
        visit("extent_boxes", hierarchies.extent_boxes...);
    }

    std::uint64_t offset_of(Rank rank) const {
        return block_offsets[rank / ranks_per_block] + record_offsets[rank];
    }
    /// The record of `rank` stores the other end of each arc as an offset from this rank.
    Rank base_of(Rank rank) const { return std::min(rank, core_start[0]); }
};

/// A hierarchy that owns its arrays. `view_of` gives its `Hierarchy`.
using HierarchyData = HierarchyArrays<Owned>;

/// The records that take the place of stored ones, since their nodes were contracted again with other
/// weights.
struct RevisedRecords {
    IdPositions ranks;
    /// By position in `ranks`.
    std::vector<const std::byte*> starts;
    /// What each revision added to the nodes' extents.
    std::vector<ExtentTree> extents;
};

/// A read-only view of a contraction hierarchy with label restrictions (CHLR), cheap to copy.
struct Hierarchy : HierarchyArrays<Borrowed> {
    SecondaryLayout layout = SecondaryLayout::plain;
    const RevisedRecords* revised = nullptr;

    Rank node_count() const { return static_cast<Rank>(ranks.size()); }
    Rank first_core_rank() const { return core_start[0]; }
    Rank core_size() const { return node_count() - first_core_rank(); }
    std::uint64_t arc_count() const { return arc_total[0]; }
    Rank rank_of(NodeId node) const { return ranks[index(node)]; }
    NodeId node_at(Rank rank) const { return NodeRecord::node_in(start_of(rank)); }
    const Labels& labels_of(const Arc& arc) const { return label_sets[index(arc.labels)]; }

    bool has_extents() const { return !extent_entries.empty() || revised != nullptr; }
    ExtentTree extents() const { return {extent_entries, extent_boxes}; }
    /// Calls `visit`, perhaps more than once, for each node whose extent holds one of `cells`.
    void for_nodes_over(std::span<const GridBox> cells, const std::function<void(NodeId)>& visit) const {
        if (!extent_entries.empty()) extents().for_nodes_over(cells, visit);
        if (revised == nullptr) return;
        for (const ExtentTree& tree : revised->extents) tree.for_nodes_over(cells, visit);
    }

    [[gnu::always_inline]] const std::byte* start_of(Rank rank) const {
        if (revised != nullptr) [[unlikely]]
            if (const std::uint32_t at = revised->ranks.find(rank); at != IdPositions::absent)
                return revised->starts[at];
        return &records[offset_of(rank)];
    }
    NodeRecord record_at(Rank rank) const { return NodeRecord{start_of(rank), base_of(rank)}; }
    /// The arcs that a search follows from `rank`: the leaving ones forward, and the entering ones backward.
    ArcList arcs_at(Rank rank, Direction direction) const { return {record_at(rank), direction, layout}; }

    /// `arcs_at` as a plain array, for a rank of the core only.
    std::span<const Arc> core_arcs_at(Rank rank, Direction direction) const {
        return core_list(core_arcs, rank, direction);
    }
    /// The duration and length of each of `core_arcs_at`, as they are stored.
    std::span<const SecondaryWeights> core_secondary_weights_at(Rank rank, Direction direction) const {
        return core_list(core_secondary_weights, rank, direction);
    }

private:
    template <class Item>
    std::span<const Item> core_list(std::span<const Item> items, Rank rank, Direction direction) const {
        const std::size_t list = 2 * std::size_t{rank - first_core_rank()} + index(direction);
        return items.subspan(first_core_arc[list], first_core_arc[list + 1] - first_core_arc[list]);
    }
};

inline Hierarchy view_of(const HierarchyData& data) { return Hierarchy{borrow(data)}; }

// Parallel arcs are sorted by weight, so the first that a filter permits is its best.

/// An arc whose duration and length are read only on demand. It borrows its list.
struct ListedArc : Arc {
    Cost cost() const { return list.cost(position); }

    const ArcList& list;
    std::uint32_t position;
};

/// Calls `visit(const ListedArc&)` for the lightest arc that `filter` permits to each neighbour of `rank`.
void for_best_arcs(const Hierarchy& hierarchy, const Filter& filter, Rank rank, Direction direction,
                   auto&& visit) {
    const ArcList arcs = hierarchy.arcs_at(rank, direction);
    Rank last = rank;
    std::uint32_t count = 0;
    for (const Arc arc : arcs) {
        const std::uint32_t position = count++;
        if (arc.other == last || !filter.permits(hierarchy.labels_of(arc))) continue;
        last = arc.other;
        visit(ListedArc{arc, arcs, position});
    }
}

/// Where an arc is stored: it is `arcs_at(rank, direction)[position]`.
struct ArcPlace {
    Rank rank;
    Direction direction;
    std::uint32_t position;
};

/// The lightest arc from `tail` to `head` that `filter` permits, at whichever end it is stored.
inline std::optional<ArcPlace> best_arc_between(const Hierarchy& hierarchy, const Filter& filter, Rank tail,
                                                Rank head) {
    const Direction direction = tail < head ? Direction::forward : Direction::backward;
    const Rank lower = std::min(tail, head);
    const auto find_in = [&](const auto& arcs) -> std::optional<ArcPlace> {
        std::uint32_t position = 0;
        for (const Arc& arc : arcs) {
            if (arc.other == std::max(tail, head) && filter.permits(hierarchy.labels_of(arc)))
                return ArcPlace{lower, direction, position};
            ++position;
        }
        return std::nullopt;
    };
    return lower >= hierarchy.first_core_rank() ? find_in(hierarchy.core_arcs_at(lower, direction))
                                                : find_in(hierarchy.arcs_at(lower, direction));
}

inline Cost cost_at(const Hierarchy& hierarchy, ArcPlace place) {
    return hierarchy.arcs_at(place.rank, place.direction).cost(place.position);
}

}  // namespace sidestep
