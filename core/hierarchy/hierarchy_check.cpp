#include "core/hierarchy/hierarchy_check.hpp"

#include <utility>

#include "core/util/error.hpp"

namespace sidestep {
namespace {

void expect_of_hierarchy(bool holds, const char* invariant) {
    if (!holds) throw Error{"the hierarchy is damaged: it is not so that {}", invariant};
}

void check_shape(const Hierarchy& hierarchy, std::size_t node_count) {
    expect_of_hierarchy(hierarchy.ranks.size() == node_count && hierarchy.order.size() == node_count &&
                            hierarchy.node_at_rank.size() == node_count &&
                            hierarchy.ranges.size() == node_count + 1,
                        "it has the graph's nodes");
    expect_of_hierarchy(hierarchy.core_start.size() == 1 && hierarchy.first_core_rank() <= node_count,
                        "the core lies among its nodes");
    const std::size_t arc_count = hierarchy.arcs.size();
    expect_of_hierarchy(hierarchy.children.size() == arc_count &&
                            hierarchy.secondary_weights.size() == arc_count &&
                            hierarchy.ranges.back().first == arc_count,
                        "its arrays of arcs are equally long");
    for (Rank rank = 0; rank < node_count; ++rank) {
        const NodeId node = hierarchy.node_at_rank[rank];
        expect_of_hierarchy(index(node) < node_count && hierarchy.rank_of(node) == rank,
                            "each node has one rank");
        const ArcSpan entering = hierarchy.span_at(rank, Direction::backward);
        expect_of_hierarchy(entering.begin <= entering.end, "each node's arcs follow those of the last");
    }
    std::vector<std::uint32_t> ordered{hierarchy.core_order.begin(), hierarchy.core_order.end()};
    std::ranges::sort(ordered);
    expect_of_hierarchy(
        ordered.empty() || (ordered.size() == hierarchy.core_size() && ordered.back() + 1 == ordered.size() &&
                            std::ranges::adjacent_find(ordered) == ordered.end()),
        "the core's order has each of its nodes once");
    for (const Arc& arc : hierarchy.arcs)
        expect_of_hierarchy(arc.other < node_count && arc.weight < unreachable &&
                                index(arc.labels) < hierarchy.label_sets.size(),
                            "arcs are in range");
}

/// Whether `visit` accepts a child arc at `position`. `ShortcutChildren::original` does not say which arc it
/// means, so each original arc to `end` is tried.
bool any_child(const Hierarchy& hierarchy, Rank middle, Direction direction, std::uint16_t position, Rank end,
               const auto& visit) {
    const ArcSpan span = hierarchy.span_at(middle, direction);
    if (position != ShortcutChildren::original) {
        const ArcNumber arc = hierarchy.ranges[middle].first + position;
        return arc >= span.begin && arc < span.end && hierarchy.arcs[arc].other == end &&
               hierarchy.children[arc].middle != ShortcutChildren::no_middle && visit(arc);
    }
    for (ArcNumber arc = span.begin; arc < span.end; ++arc)
        if (hierarchy.arcs[arc].other == end &&
            hierarchy.children[arc].middle == ShortcutChildren::no_middle && visit(arc))
            return true;
    return false;
}

void check_shortcut(const Hierarchy& hierarchy, ArcNumber shortcut, Rank tail, Rank head) {
    const ShortcutChildren children = hierarchy.children[shortcut];
    expect_of_hierarchy(children.middle < std::min({tail, head, hierarchy.first_core_rank()}),
                        "a shortcut passes below its ends");
    const auto labels = [&](ArcNumber arc) { return hierarchy.labels_of(hierarchy.arcs[arc]); };
    const bool adds_up =
        any_child(hierarchy, children.middle, Direction::backward, children.first, tail, [&](ArcNumber in) {
            return any_child(
                hierarchy, children.middle, Direction::forward, children.second, head, [&](ArcNumber out) {
                    return hierarchy.cost_of(in) + hierarchy.cost_of(out) == hierarchy.cost_of(shortcut) &&
                           join(labels(in), labels(out)) == labels(shortcut);
                });
        });
    expect_of_hierarchy(adds_up, "a shortcut is the sum of its halves");
}

void check_arcs_at(const Hierarchy& hierarchy, Rank rank, Direction direction) {
    const auto [begin, end] = hierarchy.span_at(rank, direction);
    const Rank lowest = std::min(rank + 1, hierarchy.first_core_rank());
    for (ArcNumber number = begin; number < end; ++number) {
        const Arc& arc = hierarchy.arcs[number];
        expect_of_hierarchy(arc.other >= lowest && arc.other != rank,
                            "arcs lead upwards, or within the core");
        if (number > begin) {
            const auto place = [&](const Arc& of) {
                return std::pair{hierarchy.node_at_rank[of.other], of.weight};
            };
            expect_of_hierarchy(place(hierarchy.arcs[number - 1]) <= place(arc), "arcs are sorted");
        }
        if (hierarchy.children[number].middle == ShortcutChildren::no_middle) continue;
        const bool leaves = direction == Direction::forward;
        check_shortcut(hierarchy, number, leaves ? rank : arc.other, leaves ? arc.other : rank);
    }
}

}  // namespace

void check_invariants(const Hierarchy& hierarchy, std::size_t node_count) {
    check_shape(hierarchy, node_count);
    for (Rank rank = 0; rank < node_count; ++rank)
        for (const Direction direction : {Direction::forward, Direction::backward})
            check_arcs_at(hierarchy, rank, direction);
}

}  // namespace sidestep
