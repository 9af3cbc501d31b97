#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include "core/hierarchy/undirected_graph.hpp"

namespace sidestep {

/// A vertex of a customisable contraction hierarchy (CCH), by its position in the order of contraction.
using CchRank = std::uint32_t;

/// Consecutive ranks that have the same neighbours above them, or nearly so. Their arcs form dense blocks.
struct Supernode {
    CchRank begin;
    CchRank end;
    /// The neighbours from `end` up, sorted.
    std::vector<CchRank> boundary;
    /// For each of those, its position in the parent's front.
    std::vector<std::uint32_t> positions_in_parent;
    /// Smallest subtree first.
    std::vector<std::uint32_t> children;
    /// The relaxations that a basic customisation of the subtree takes at most.
    std::uint64_t subtree_work = 0;

    std::uint32_t size() const { return end - begin; }
    /// A supernode's front is its own ranks, then its boundary.
    std::uint32_t front_size() const { return size() + static_cast<std::uint32_t>(boundary.size()); }
    CchRank rank_at(std::uint32_t position) const {
        return position < size() ? begin + position : boundary[position - size()];
    }
    std::uint32_t position_of(CchRank rank) const {
        return rank < end ? rank - begin
                          : size() + (std::ranges::lower_bound(boundary, rank) - boundary.begin());
    }
};

/// The part of a CCH that depends on no weight and no filter: which arcs contraction adds, as the supernodal
/// elimination tree of sparse matrix factorisation.
struct EliminationTree {
    /// Contracts the vertices of `graph` in `order`, or in another order that adds the same arcs.
    EliminationTree(const UndirectedGraph& graph, std::span<const std::uint32_t> order);

    CchRank size() const { return static_cast<CchRank>(vertex_at_rank.size()); }
    /// It has no ranks of its own. Its children are the graph's connected components.
    const Supernode& root() const { return supernodes.back(); }

    std::vector<CchRank> rank_of_vertex;
    std::vector<std::uint32_t> vertex_at_rank;
    /// In the order of their ranks.
    std::vector<Supernode> supernodes;
};

}  // namespace sidestep
