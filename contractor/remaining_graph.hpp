#pragma once

#include <span>
#include <vector>

#include "contractor/labelled_graph.hpp"
#include "core/hierarchy/hierarchy.hpp"

namespace sidestep {

/// A node's number among those that remain. The numbers close up after each round, and keep their order.
using Vertex = std::uint32_t;

/// The part of an arc that witness searches do not read.
struct ArcOrigin {
    ShortcutChildren children;
    SecondaryWeights measure;
    /// How many arcs of the graph it stands for.
    std::uint32_t hops;
};

struct Shortcut {
    Vertex tail;
    Vertex head;
    Weight weight;
    LabelsId labels;
    /// Its `middle` is filled in when it is inserted.
    ArcOrigin origin;
};

/// A vertex that a round contracts, with the shortcuts that take its place.
struct Removal {
    Vertex vertex;
    std::span<const Shortcut> shortcuts;
};

/// The nodes that are not contracted yet, and the arcs between them. No arc dominates another.
///
/// Each round rewrites it, a block of vertices at a time. That keeps it dense in the cache as it shrinks,
/// needs no locks, and never holds two copies.
class RemainingGraph {
public:
    RemainingGraph(std::uint32_t node_count, std::vector<LabelledArc> arcs, const LabelTable& labels);

    Vertex size() const { return static_cast<Vertex>(lists_.size()); }
    std::uint64_t arc_count() const { return arc_count_; }
    NodeId node_at(Vertex vertex) const { return nodes_[vertex]; }

    /// Sorted by `other`, which is a `Vertex`, then by weight.
    std::span<const Arc> leaving(Vertex vertex) const {
        return {lists_[vertex].arcs, lists_[vertex].leaving};
    }
    std::span<const Arc> entering(Vertex vertex) const {
        return arcs(vertex).subspan(lists_[vertex].leaving);
    }
    /// Those that leave, then those that enter.
    std::span<const Arc> arcs(Vertex vertex) const { return {lists_[vertex].arcs, lists_[vertex].count}; }
    /// One for each of `arcs`.
    std::span<const ArcOrigin> origins(Vertex vertex) const {
        return {origins_[vertex], lists_[vertex].count};
    }

    /// `removals` are sorted, no two are neighbours, and they take the ranks from `first_rank` on.
    void remove(std::span<const Removal> removals, Rank first_rank);

    /// Closes up an array with an entry for each vertex, as the last `remove` did the vertices.
    template <class Value>
    void close_up(std::vector<Value>& values) const {
        std::size_t kept = 0;
        for (std::size_t vertex = 0; vertex < values.size(); ++vertex) {
            values[kept] = values[vertex];
            kept += fates_[vertex] < survivors_;
        }
        values.resize(kept);
    }

private:
    struct ArcList {
        const Arc* arcs;
        std::uint32_t leaving;
        std::uint32_t count;
    };

    /// Owns the arcs of consecutive vertices.
    struct Block {
        Vertex begin;
        Vertex end;
        std::vector<Arc> arcs;
        std::vector<ArcOrigin> origins;
    };

    class BlockBuilder;

    void rewrite(Block& block, std::span<const Removal> removals, Rank first_rank, BlockBuilder& builder);
    void count_arcs();

    const LabelTable& labels_;
    std::vector<Block> blocks_;
    std::vector<ArcList> lists_;
    std::vector<const ArcOrigin*> origins_;
    std::vector<NodeId> nodes_;
    /// A vertex's next number; for a removed one, `survivors_` plus its place among the removals.
    std::vector<Vertex> fates_;
    Vertex survivors_ = 0;
    std::uint64_t arc_count_ = 0;
};

}  // namespace sidestep
