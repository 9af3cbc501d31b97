#pragma once

#include <span>
#include <vector>

#include "core/hierarchy/hierarchy.hpp"

namespace sidestep {

/// Expands shortcuts into the nodes that they stand for.
///
/// It expands all shortcuts one level at a time, so that their cache misses overlap instead of queueing.
class Unpacker {
public:
    /// Appends the nodes of the path that visits `ranks`, each by the lightest arc that `filter` permits.
    void unpack(const Hierarchy& hierarchy, const Filter& filter, std::span<const Rank> ranks,
                std::vector<NodeId>& nodes);

private:
    /// The path is a linked list, into which each shortcut's middle is inserted.
    struct Link {
        NodeId node;
        std::uint32_t next;
    };
    /// An arc of the path that starts at the link `after`, and is stored in `record`.
    struct PendingArc {
        const std::byte* record;
        NodeRecord::Expansion expansion;
        std::uint32_t after;
    };
    /// A shortcut that starts at the link `after`, with the record of its middle node.
    struct PendingMiddle {
        const std::byte* record;
        ShortcutChildren children;
        std::uint32_t after;
    };

    std::size_t find_middles(std::size_t arc_count);
    std::size_t insert_middles(std::size_t middle_count);

    std::vector<Link> links_;
    /// These two only grow. The counts of the entries in use are passed along.
    std::vector<PendingArc> arcs_;
    std::vector<PendingMiddle> middles_;
};

}  // namespace sidestep
