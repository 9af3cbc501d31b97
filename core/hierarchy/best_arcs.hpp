#pragma once

#include <algorithm>
#include <optional>

#include "core/hierarchy/hierarchy.hpp"

// Parallel arcs are sorted by weight, so the first that a filter permits is its best.

namespace sidestep {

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

/// The lightest arc from `tail` to `head` that `filter` permits, at whichever end it is stored.
inline std::optional<ArcNumber> best_arc_between(const Hierarchy& hierarchy, const Filter& filter, Rank tail,
                                                 Rank head) {
    const Direction direction = tail < head ? Direction::forward : Direction::backward;
    for (auto [number, end] = hierarchy.arcs_at(std::min(tail, head), direction); number < end; ++number) {
        const Arc& arc = hierarchy.arcs[number];
        if (arc.other == std::max(tail, head) && filter.permits(hierarchy.labels_of(arc))) return number;
    }
    return std::nullopt;
}

}  // namespace sidestep
