#pragma once

#include <cstdint>

namespace sidestep {

/// What contracting a node now would do, and what has happened around it.
struct OrderingMetrics {
    std::uint32_t added_arcs = 0;
    std::uint32_t removed_arcs = 0;
    /// The arcs of the graph that those stand for.
    std::uint64_t added_hops = 0;
    std::uint64_t removed_hops = 0;
    /// Shortcuts between nodes that an arc already joins.
    std::uint32_t parallel_arcs = 0;
    std::uint32_t settled = 0;
};

/// How much each metric counts towards a node's priority. The lowest goes first.
///
/// The first six are those of the paper's §5.3. The quotients stay in scale as degrees grow, which
/// differences do not.
struct OrderingWeights {
    float edge_difference = 0;
    float contracted_neighbours = 0;
    float original_edges = 0;
    float depth = 0.25F;
    float search_size = 0;
    float new_multi_edges = 0;
    float edge_quotient = 3;
    float original_edge_quotient = 1.5F;

    /// The part of the priority that takes witness searches to learn.
    constexpr float score(const OrderingMetrics& metrics) const {
        const auto added = static_cast<float>(metrics.added_arcs);
        const auto removed = static_cast<float>(metrics.removed_arcs);
        const auto added_hops = static_cast<float>(metrics.added_hops);
        if (metrics.removed_arcs == 0) return 0;
        return edge_difference * (added - removed) + original_edges * added_hops +
               search_size * static_cast<float>(metrics.settled) +
               new_multi_edges * static_cast<float>(metrics.parallel_arcs) + edge_quotient * added / removed +
               original_edge_quotient * added_hops / static_cast<float>(metrics.removed_hops);
    }
};

}  // namespace sidestep
