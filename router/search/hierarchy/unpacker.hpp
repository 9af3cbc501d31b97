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
        Rank rank;
        std::uint32_t next;
    };
    struct Pending {
        const ShortcutChildren* children;
        std::uint32_t after;
    };

    void expand_level(const Hierarchy& hierarchy);

    std::vector<Link> links_;
    std::vector<Pending> pending_;
    std::vector<Pending> next_pending_;
};

}  // namespace sidestep
