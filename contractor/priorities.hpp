#pragma once

#include <vector>

#include "contractor/contract.hpp"
#include "contractor/remaining_graph.hpp"

namespace sidestep {

/// The node ordering. Each round contracts an independent set: the vertices of low priority that are local
/// minima among their neighbours.
///
/// A vertex is scored again whenever a neighbour is contracted. Lazy updates take half the time, but miss
/// every decrease, and so leave a core four times as large and queries twice as slow.
class Priorities {
public:
    Priorities(const RemainingGraph& graph, std::span<const VertexState> states,
               const ContractOptions& options);

    bool is_fixed() const { return options_.has_fixed_order(); }
    std::uint16_t depth_of(Vertex vertex) const { return states_[vertex].depth; }
    bool is_stale(Vertex vertex) const { return states_[vertex].is_stale && is_contractible(vertex); }
    /// Sets a vertex's priority from `OrderingWeights::score`. Threads may call it for different vertices.
    void set_score(Vertex vertex, float score);
    /// Sets `marks` to 1 for each vertex of the next round, and to 0 for the others.
    void mark_independent_set(std::vector<std::uint8_t>& marks) const;

    /// Updates the neighbours of the marked vertices. Call it before `RemainingGraph::remove`.
    void note_contracted(const std::vector<std::uint8_t>& marks);
    /// Drops the entries of removed vertices. Call it after `RemainingGraph::remove`.
    void compact();

private:
    struct NodeState : VertexState {
        std::uint8_t contracted_neighbours = 0;
        bool is_stale = true;
    };

    static constexpr std::uint64_t infinite_key = ~std::uint64_t{0};

    /// The degree is limited because `ShortcutChildren` has 16 bits for a position among a node's arcs.
    bool is_contractible(Vertex vertex) const {
        return !states_[vertex].is_pinned && graph_.arcs(vertex).size() < 0xFFFF;
    }
    std::uint64_t max_key_of_round() const;

    const RemainingGraph& graph_;
    const ContractOptions& options_;
    /// Each vertex's priority and tie-breaker. All keys but `infinite_key` are distinct.
    std::vector<std::uint64_t> keys_;
    std::vector<NodeState> states_;
};

}  // namespace sidestep
