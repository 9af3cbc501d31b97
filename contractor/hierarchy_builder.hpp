#pragma once

#include <span>

#include "contractor/remaining_graph.hpp"
#include "core/hierarchy/hierarchy.hpp"

namespace sidestep {

/// Collects the arcs of vertices as they are contracted.
class HierarchyBuilder {
public:
    explicit HierarchyBuilder(const RemainingGraph& graph);

    Rank next_rank() const { return static_cast<Rank>(data_.node_at_rank.size()); }
    /// Gives the vertices the next ranks. Call it before they are removed.
    void append(std::span<const Removal> removals);
    /// Makes what remains the core.
    HierarchyData finish(const LabelTable& labels) &&;

private:
    void keep_used_labels(const LabelTable& labels);

    const RemainingGraph& graph_;
    HierarchyData data_;
};

}  // namespace sidestep
