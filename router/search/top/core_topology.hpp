#pragma once

#include <optional>
#include <vector>

#include "core/hierarchy/elimination_tree.hpp"
#include "core/hierarchy/hierarchy.hpp"

namespace sidestep {

/// The elimination tree of a hierarchy's core, with the translation between its ranks and the hierarchy's.
class CoreTopology {
public:
    /// In the order that the hierarchy stores. A format 1 dataset has none, and is ordered here.
    explicit CoreTopology(const Hierarchy& base);
    /// For a core that is widened by the sorted `lower_ranks`. `graph` numbers them after the core's own.
    CoreTopology(const Hierarchy& base, std::vector<Rank> lower_ranks, const UndirectedGraph& graph);

    const EliminationTree& tree() const { return tree_; }
    bool is_widened() const { return !lower_ranks_.empty(); }
    std::size_t bytes() const;

    /// For a node of the core itself, counted from its first.
    CchRank rank_at_place(Rank place) const { return tree_.rank_of_vertex[place]; }
    /// Empty for a node that is neither in the core nor among those that widen it.
    std::optional<CchRank> rank_for(Rank base_rank) const;
    Rank base_rank_at(CchRank rank) const {
        const std::uint32_t vertex = tree_.vertex_at_rank[rank];
        return vertex < core_size_ ? first_core_ + vertex : lower_ranks_[vertex - core_size_];
    }

private:
    Rank first_core_;
    Rank core_size_;
    std::vector<Rank> lower_ranks_;
    EliminationTree tree_;
};

}  // namespace sidestep
