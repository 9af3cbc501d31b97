#pragma once

#include <span>

#include "core/graph/cost.hpp"
#include "core/graph/ids.hpp"
#include "core/graph/labels.hpp"
#include "core/util/arrays.hpp"

namespace sidestep {

/// A node's number in a hierarchy. Arcs lead up to higher ranks, and the core's nodes come last.
using Rank = std::uint32_t;
/// A position in a hierarchy's arrays of arcs.
using ArcNumber = std::uint64_t;

/// An original arc or a shortcut, stored at its lower-ranked end. A core arc is stored at both ends.
struct Arc {
    /// The end at which the arc is not stored.
    Rank other;
    Weight weight;
    LabelsId labels;
};

/// The two arcs that a shortcut replaces. Both are stored at its middle node.
struct ShortcutChildren {
    static constexpr Rank no_middle = ~Rank{0};
    static constexpr std::uint16_t original = 0xFFFF;

    /// The contracted node that the shortcut bypasses, or `no_middle` for an original arc.
    Rank middle = no_middle;
    /// The children's positions among the middle node's arcs. A child that is an original arc has `original`
    /// instead, so that unpacking need not fetch it.
    std::uint16_t first = original;
    std::uint16_t second = original;
};

/// An arc's duration and length, which searches report but do not minimise.
struct SecondaryWeights {
    Duration duration;
    Length length;
};

/// The offset of a node's arcs and the count of those that leave it. Leaving arcs come before entering ones,
/// and each group is sorted by the `NodeId` of the other end, then by weight.
struct ArcRange {
    std::uint64_t first : 40;
    std::uint64_t leaving : 24;
};

/// A half-open range of arcs.
struct ArcSpan {
    ArcNumber begin;
    ArcNumber end;
};

/// The arcs of one node in one direction, as a view that yields them by value.
class ArcList {
public:
    struct Iterator {
        Arc operator*() const { return (*list)[position]; }
        void operator++() { ++position; }
        bool operator==(const Iterator&) const = default;

        const ArcList* list;
        std::uint32_t position;
    };

    ArcList(std::span<const Arc> arcs, const SecondaryWeights* secondary)
        : arcs_{arcs}, secondary_{secondary} {}

    std::uint32_t size() const { return static_cast<std::uint32_t>(arcs_.size()); }
    Arc operator[](std::uint32_t position) const { return arcs_[position]; }
    Cost cost(std::uint32_t position) const {
        return {arcs_[position].weight, secondary_[position].duration, secondary_[position].length};
    }
    Iterator begin() const { return {this, 0}; }
    Iterator end() const { return {this, size()}; }

private:
    std::span<const Arc> arcs_;
    const SecondaryWeights* secondary_;
};

/// The arrays of a hierarchy, owned or borrowed.
template <template <class> class Array>
struct HierarchyArrays {
    Array<Rank> ranks;
    Array<NodeId> node_at_rank;
    /// Each node's position in the contraction order, kept to contract again with other weights.
    Array<std::uint32_t> order;
    /// Indexed by rank, with a sentinel at the end.
    Array<ArcRange> ranges;
    /// Searches read only `arcs`, so each arc's other fields are in the next two arrays.
    Array<Arc> arcs;
    Array<ShortcutChildren> children;
    Array<SecondaryWeights> secondary_weights;
    Array<Labels> label_sets;
    /// One number: the lowest rank of the core, or the count of nodes if there is none.
    Array<Rank> core_start;
    /// The core's nodes, counted from its first, in nested dissection order. Empty in format 1.
    Array<std::uint32_t> core_order;

    static void each(auto&& visit, auto&... hierarchies) {
        visit("ranks", hierarchies.ranks...);
        visit("node_at_rank", hierarchies.node_at_rank...);
        visit("order", hierarchies.order...);
        visit("ranges", hierarchies.ranges...);
        visit("arcs", hierarchies.arcs...);
        visit("halves", hierarchies.children...);
        visit("measures", hierarchies.secondary_weights...);
        visit("label_sets", hierarchies.label_sets...);
        visit("core_start", hierarchies.core_start...);
        visit("core_order", hierarchies.core_order...);
    }
};

using HierarchyData = HierarchyArrays<Owned>;

/// A read-only view of a contraction hierarchy with label restrictions (CHLR), cheap to copy.
struct Hierarchy : HierarchyArrays<Borrowed> {
    Rank node_count() const { return static_cast<Rank>(ranks.size()); }
    Rank first_core_rank() const { return core_start[0]; }
    Rank core_size() const { return node_count() - first_core_rank(); }
    Rank rank_of(NodeId node) const { return ranks[index(node)]; }
    NodeId node_at(Rank rank) const { return node_at_rank[rank]; }
    /// Core arcs count twice.
    std::uint64_t arc_count() const { return arcs.size(); }
    const Labels& labels_of(const Arc& arc) const { return label_sets[index(arc.labels)]; }
    Cost cost_of(ArcNumber arc) const {
        return {arcs[arc].weight, secondary_weights[arc].duration, secondary_weights[arc].length};
    }

    /// The arcs that a search in `direction` follows from `rank`: those that leave it, or those that enter
    /// it.
    ArcList arcs_at(Rank rank, Direction direction) const {
        return {core_arcs_at(rank, direction), core_secondary_weights_at(rank, direction).data()};
    }
    /// `arcs_at` as a plain array, for a rank of the core only.
    std::span<const Arc> core_arcs_at(Rank rank, Direction direction) const {
        const auto [begin, end] = span_at(rank, direction);
        return arcs.subspan(begin, end - begin);
    }
    /// The duration and length of each of `core_arcs_at`.
    std::span<const SecondaryWeights> core_secondary_weights_at(Rank rank, Direction direction) const {
        const auto [begin, end] = span_at(rank, direction);
        return secondary_weights.subspan(begin, end - begin);
    }

    ArcSpan span_at(Rank rank, Direction direction) const {
        const ArcRange range = ranges[rank];
        const ArcNumber split = ArcNumber{range.first} + range.leaving;
        return direction == Direction::forward ? ArcSpan{range.first, split}
                                               : ArcSpan{split, ranges[rank + 1].first};
    }
};

inline Hierarchy view_of(const HierarchyData& data) { return Hierarchy{borrow(data)}; }

}  // namespace sidestep
