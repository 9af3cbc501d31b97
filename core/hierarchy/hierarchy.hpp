#pragma once

#include <span>

#include "core/graph/cost.hpp"
#include "core/graph/ids.hpp"
#include "core/graph/labels.hpp"
#include "core/util/arrays.hpp"

namespace sidestep {

/// A node's number in a hierarchy: lower than that of each node its arcs lead up to. The core's nodes come
/// last.
using Rank = std::uint32_t;
/// A position in a hierarchy's arrays of arcs.
using ArcNumber = std::uint64_t;

/// An arc, kept at the end that was contracted first, or in the core at both.
struct Arc {
    /// The end at which it is not kept.
    Rank other;
    Weight weight;
    LabelsId labels;
};

/// The two arcs that a shortcut stands for. Both are kept at the node between them.
struct ShortcutChildren {
    static constexpr Rank no_middle = ~Rank{0};
    static constexpr std::uint16_t plain = 0xFFFF;

    /// `no_middle` for an arc of the graph itself.
    Rank middle = no_middle;
    /// Positions among all of the middle's arcs. `plain` for an arc of the graph, so that unpacking need not
    /// fetch it.
    std::uint16_t first = plain;
    std::uint16_t second = plain;
};

/// What an arc adds up to besides its weight.
struct SecondaryWeights {
    Duration duration;
    Length length;
};

/// Where a node's arcs lie: those that leave it, then those that enter it, each sorted by the id of the node
/// at the other end, then by weight.
struct ArcRange {
    std::uint64_t first : 40;
    std::uint64_t leaving : 24;
};

struct ArcSpan {
    ArcNumber begin;
    ArcNumber end;
};

template <template <class> class Array>
struct HierarchyArrays {
    Array<Rank> ranks;
    Array<NodeId> node_at_rank;
    /// Each node's place in the order of contraction, to contract again with other weights.
    Array<std::uint32_t> order;
    /// One for each rank, and one to end the last.
    Array<ArcRange> ranges;
    /// Searches read only `arcs`, so the rest of each arc lies apart.
    Array<Arc> arcs;
    Array<ShortcutChildren> children;
    Array<SecondaryWeights> secondary_weights;
    Array<Labels> label_sets;
    /// One number: the lowest rank of the core, or the count of nodes if there is none.
    Array<Rank> core_start;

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
    }
};

using HierarchyData = HierarchyArrays<Owned>;

/// A read-only view of a contraction hierarchy with label restrictions.
struct Hierarchy : HierarchyArrays<Borrowed> {
    Rank node_count() const { return static_cast<Rank>(ranks.size()); }
    Rank first_core_rank() const { return core_start[0]; }
    Rank core_size() const { return node_count() - first_core_rank(); }
    Rank rank_of(NodeId node) const { return ranks[index(node)]; }
    const Labels& labels_of(const Arc& arc) const { return label_sets[index(arc.labels)]; }
    Cost cost_of(ArcNumber arc) const {
        return {arcs[arc].weight, secondary_weights[arc].duration, secondary_weights[arc].length};
    }

    /// The arcs that a search in `direction` follows from `rank`: those that leave it, or those that enter
    /// it.
    ArcSpan arcs_at(Rank rank, Direction direction) const {
        const ArcRange range = ranges[rank];
        const ArcNumber split = ArcNumber{range.first} + range.leaving;
        return direction == Direction::forward ? ArcSpan{range.first, split}
                                               : ArcSpan{split, ranges[rank + 1].first};
    }
};

inline Hierarchy view_of(const HierarchyData& data) { return Hierarchy{borrow(data)}; }

}  // namespace sidestep
