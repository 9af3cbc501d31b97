#pragma once

#include <vector>

#include "contractor/contract.hpp"
#include "contractor/remaining_graph.hpp"

namespace sidestep {

/// Which vertices go next: those among the lowest in priority that come before all their neighbours, and so
/// are independent.
///
/// A score is learnt again whenever a neighbour goes. Learning it only when the vertex seems to be next takes
/// half the time, but misses every fall, and so leaves a core four times as large and queries twice as slow.
class Priorities {
public:
    Priorities(const RemainingGraph& graph, const ContractOptions& options);

    bool is_fixed() const { return !options_.fixed_order.empty(); }
    bool is_stale(Vertex vertex) const { return histories_[vertex].is_stale && is_contractible(vertex); }
    /// Safe in parallel.
    void set_score(Vertex vertex, float score);
    /// Gives each vertex a 1 if it goes next, else a 0.
    void mark_next(std::vector<std::uint8_t>& marks) const;

    /// Call these two around `RemainingGraph::remove`.
    void note_contracted(const std::vector<std::uint8_t>& marks);
    void close_up();

private:
    struct History {
        std::uint16_t depth = 0;
        std::uint8_t contracted_neighbours = 0;
        bool is_stale = true;
    };

    static constexpr std::uint64_t never = ~std::uint64_t{0};

    /// `ShortcutChildren` has 16 bits for a position among a node's arcs.
    bool is_contractible(Vertex vertex) const { return graph_.arcs(vertex).size() < ShortcutChildren::plain; }
    std::uint64_t highest_key_of_round() const;

    const RemainingGraph& graph_;
    const ContractOptions& options_;
    /// All distinct, but for `never`.
    std::vector<std::uint64_t> keys_;
    std::vector<History> histories_;
};

}  // namespace sidestep
