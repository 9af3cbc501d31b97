#pragma once

#include <functional>
#include <span>

#include "contractor/labelled_graph.hpp"
#include "contractor/ordering.hpp"
#include "core/hierarchy/hierarchy.hpp"
#include "core/util/deadline.hpp"
#include "core/util/progress.hpp"

namespace sidestep {

/// A lower limit slows first requests, and a higher one slows requests in regular use: see
/// docs/performance.md.
inline constexpr unsigned default_degree_limit = 20;

/// The size of the uncontracted graph after a round.
struct RemainingSize {
    std::uint64_t nodes;
    std::uint64_t arcs;
};

/// The node order, stopping rule and search limits of a contraction.
struct ContractOptions {
    /// Contraction stops, leaving a core, once the remaining nodes reach this mean out-degree. 0 is no limit.
    unsigned degree_limit = default_degree_limit;
    OrderingWeights ordering;
    /// If not empty, each node's position in the contraction order, used instead of `ordering`. Nodes at
    /// positions from `fixed_core_start` up stay in the core.
    std::span<const Rank> fixed_order;
    Rank fixed_core_start = ~Rank{0};
    /// The maximum number of nodes that a witness search settles. A lower limit is faster, but adds
    /// unnecessary shortcuts.
    unsigned witness_limit = 1000;
    /// The settle limit of the simulated contractions that estimate a node's priority.
    unsigned scoring_limit = 6;

    Progress& progress = Progress::silent();
    const Deadline& deadline = Deadline::never();
    std::function<void(RemainingSize)> after_round;
};

/// Builds a contraction hierarchy with label restrictions (Rice and Tsotras, 2010) on the caller's TBB arena.
/// The result is the same for any number of threads.
HierarchyData contract(LabelledGraph graph, const ContractOptions& options = {});

}  // namespace sidestep
