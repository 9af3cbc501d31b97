#pragma once

#include <span>

#include "contractor/remaining_graph.hpp"
#include "core/hierarchy/hierarchy.hpp"

namespace sidestep {

/// Builds a hierarchy's arrays from the arcs that each vertex has when it is contracted.
class HierarchyBuilder {
public:
    explicit HierarchyBuilder(const RemainingGraph& graph);

    Rank next_rank() const { return static_cast<Rank>(data_.node_at_rank.size()); }
    /// Gives the vertices the next ranks and copies their arcs. Call it before `RemainingGraph::remove`.
    void append(std::span<const Removal> removals);
    /// Appends the remaining vertices as the core, and returns the hierarchy.
    HierarchyData finish(const LabelTable& labels) &&;

private:
    void keep_used_labels(const LabelTable& labels);

    const RemainingGraph& graph_;
    HierarchyData data_;
};

}  // namespace sidestep
