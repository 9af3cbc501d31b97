#pragma once

#include <span>
#include <vector>

#include "contractor/contract.hpp"
#include "contractor/remaining_graph.hpp"

namespace sidestep {

/// Which vertices go next: those that come before all their neighbours, and so are independent.
///
/// Scores are lazy. One is learnt again only when its vertex seems to be next, by the very searches that
/// contract the vertex if it still is.
class Priorities {
public:
    Priorities(const RemainingGraph& graph, const ContractOptions& options);

    bool is_fixed() const { return !options_.fixed_ranks.empty(); }
    bool is_next(Vertex vertex) const;
    /// Safe in parallel, for vertices that are not neighbours.
    void set_score(Vertex vertex, float score);

    /// Call these two around `RemainingGraph::remove`.
    void note_contracted(std::span<const Removal> removals);
    void close_up();

private:
    struct History {
        float score = 0;
        std::uint16_t depth = 0;
        std::uint16_t contracted_neighbours = 0;
    };

    static constexpr std::uint64_t never = ~std::uint64_t{0};

    const RemainingGraph& graph_;
    const ContractOptions& options_;
    /// All distinct, but for `never`.
    std::vector<std::uint64_t> keys_;
    std::vector<History> histories_;
};

}  // namespace sidestep
