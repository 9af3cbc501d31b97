#pragma once

#include <algorithm>
#include <optional>

#include "core/hierarchy/hierarchy.hpp"

// Parallel arcs are sorted by weight, so the first that a filter permits is its best.

namespace sidestep {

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
