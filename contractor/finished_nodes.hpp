#pragma once

#include <span>
#include <vector>

#include "contractor/remaining_graph.hpp"
#include "core/hierarchy/node_record.hpp"

namespace sidestep {

/// Nodes with the arcs that each had when it was contracted, packed as draft records. Ranks are not known
/// yet, so in a draft an arc's other end is a `NodeId`, and its `middle` is a `NodeId` plus 1.
class FinishedNodes {
public:
    /// Copies the vertices' arcs. Call it before `RemainingGraph::remove`.
    void append(const RemainingGraph& graph, std::span<const Removal> removals);

    /// Reorders the drafts so that one search touches few pages of memory, while arcs still lead to later
    /// ones. `positions` is working space, indexed by node. This overwrites the entries of these nodes, and
    /// those of their other neighbours must be at least the number of drafts.
    void sort_for_locality(std::span<std::uint32_t> positions);

    /// The start of each draft.
    std::span<const std::byte* const> drafts() const { return drafts_; }

private:
    std::vector<std::vector<std::byte>> chunks_;
    std::vector<const std::byte*> drafts_;
};

}  // namespace sidestep
