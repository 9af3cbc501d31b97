#pragma once

#include "core/deadline.hpp"
#include "core/hierarchy.hpp"

namespace sidestep {

/// A hierarchy's core, cut down to what one filter permits and contracted to the last node. With no labels
/// left that is a plain contraction hierarchy, whose node 0 is the core's first rank.
class ContractedCore {
public:
    ContractedCore(const Hierarchy& base, const Filter& filter, const Deadline& deadline = Deadline::never());
    ContractedCore(const ContractedCore&) = delete;
    ContractedCore& operator=(const ContractedCore&) = delete;

    const Hierarchy& hierarchy() const { return view_; }
    std::size_t bytes() const;

private:
    HierarchyData data_;
    Hierarchy view_;
};

/// Calls `visit(ArcNumber)` for the lightest arc that `filter` permits to each neighbour of `rank`.
void for_best_arcs(const Hierarchy& hierarchy, const Filter& filter, Rank rank, Direction direction,
                   auto&& visit) {
    Rank last = rank;
    for (auto [number, end] = hierarchy.arcs_at(rank, direction); number < end; ++number) {
        const Arc& arc = hierarchy.arcs[number];
        if (arc.other == last || !filter.permits(hierarchy.labels_of(arc))) continue;
        last = arc.other;
        visit(number);
    }
}

}  // namespace sidestep
