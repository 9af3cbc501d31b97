#pragma once

#include <array>

#include "dataset/hierarchy/hierarchy.hpp"

namespace sidestep {

/// One step of a path in a hierarchy: an original arc, or a shortcut that can be halved.
struct Hop {
    /// The arc that is number `number` in the record of `rank`, between two nodes.
    static Hop of(const Hierarchy& hierarchy, Rank rank, std::uint32_t number, NodeId tail, NodeId head) {
        return {tail, head, hierarchy.start_of(rank), number};
    }

    bool is_shortcut() const { return record != nullptr && NodeRecord{record}.is_shortcut(number); }

    /// The two arcs that a shortcut stands for.
    std::array<Hop, 2> halves() const {
        const NodeRecord::Expansion expansion = NodeRecord{record}.expansion(number);
        const NodeRecord middle{record - expansion.middle()};
        const auto [entering, leaving] = expansion.children();
        const auto record_of = [&](std::uint32_t child) {
            return child == ShortcutChildren::original ? nullptr : middle.data();
        };
        return {Hop{tail, middle.node(), record_of(entering), middle.leaving_count() + entering - 1},
                Hop{middle.node(), head, record_of(leaving), leaving - 1U}};
    }

    /// Calls `visit(NodeId tail, NodeId head)` for each original arc, in the order of travel.
    void for_original_arcs(auto&& visit) const {
        if (!is_shortcut()) return visit(tail, head);
        for (const Hop& half : halves()) half.for_original_arcs(visit);
    }

    NodeId tail;
    NodeId head;
    /// The record that holds the arc, and its number there. An original arc may have none.
    const std::byte* record = nullptr;
    std::uint32_t number = 0;
};

/// A box round the cell of each node whose cost is part of the hop's.
inline GridBox box_of(const Graph& graph, const Hop& hop) {
    GridBox box = GridBox::empty();
    hop.for_original_arcs([&](NodeId tail, NodeId) { box = join(box, cell_of(graph, tail)); });
    return box;
}

}  // namespace sidestep
