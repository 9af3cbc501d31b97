#pragma once

#include <optional>
#include <utility>

#include "contractor/labelled_graph.hpp"
#include "core/hierarchy/hierarchy.hpp"
#include "core/util/deadline.hpp"

namespace sidestep {

/// A hierarchy's core, cut down to what one filter permits and contracted to the last node. With no labels
/// left that is a plain contraction hierarchy, whose nodes are the core's, then any that it was widened by.
class ContractedCore {
public:
    ContractedCore(const Hierarchy& base, const Filter& filter, const Deadline& deadline = Deadline::never())
        : ContractedCore{base, filter, {}, {}, deadline} {}
    /// Widened by `ranks`, which are sorted and hold all that lies between them and the core, and by `turns`
    /// of the graph between any of those nodes.
    ContractedCore(const Hierarchy& base, const Filter& filter, std::vector<Rank> ranks,
                   std::span<const LabelledArc> turns, const Deadline& deadline);
    ContractedCore(const ContractedCore&) = delete;
    ContractedCore& operator=(const ContractedCore&) = delete;

    const Hierarchy& hierarchy() const { return view_; }
    std::size_t bytes() const;
    /// Before it was contracted.
    std::size_t permitted_arcs() const { return permitted_arcs_; }

    bool is_widened() const { return !lower_ranks_.empty(); }
    /// The rank here of a rank of the base, if it is here.
    std::optional<Rank> rank_for(Rank base_rank) const {
        const NodeId node = node_for(base_rank);
        return node == none<NodeId> ? std::nullopt : std::optional{view_.rank_of(node)};
    }
    Rank base_rank_of(NodeId node) const {
        return index(node) < core_size_ ? first_core_ + index(node) : lower_ranks_[index(node) - core_size_];
    }
    /// Whether the step between two ranks of the base is one of the turns, and no arc of the base.
    bool is_turn(Rank tail, Rank head) const;

private:
    NodeId node_for(Rank base_rank) const;

    Rank first_core_;
    Rank core_size_;
    std::size_t permitted_arcs_ = 0;
    std::vector<Rank> lower_ranks_;
    /// Sorted.
    std::vector<std::pair<Rank, Rank>> turns_;
    HierarchyData data_;
    Hierarchy view_;
};

}  // namespace sidestep
