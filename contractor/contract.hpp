#pragma once

#include <functional>
#include <span>

#include "contractor/labelled_graph.hpp"
#include "contractor/ordering.hpp"
#include "core/hierarchy/hierarchy.hpp"
#include "core/util/deadline.hpp"
#include "core/util/progress.hpp"

namespace sidestep {

/// Lower makes first requests slow, and higher those in regular use: see docs/performance.md.
inline constexpr unsigned default_degree_limit = 20;

/// How much of the graph is left after a round.
struct Remainder {
    std::uint64_t nodes;
    std::uint64_t arcs;
};

struct ContractOptions {
    /// Contraction stops, leaving a core, once the remaining nodes average this many leaving arcs. 0 is no
    /// limit.
    unsigned degree_limit = default_degree_limit;
    OrderingWeights ordering;
    /// If not empty, each node's place, instead of `ordering`. Nodes from `fixed_core_start` up stay in the
    /// core.
    std::span<const Rank> fixed_order;
    Rank fixed_core_start = ~Rank{0};
    /// The most nodes that one witness search may settle. Fewer is quicker, and adds needless shortcuts.
    unsigned witness_limit = 1000;
    /// The same, for the searches that only estimate a node's priority.
    unsigned scoring_limit = 6;

    Progress& progress = Progress::silent();
    const Deadline& deadline = Deadline::never();
    std::function<void(Remainder)> after_round;
};

/// Builds a contraction hierarchy with label restrictions (Rice and Tsotras, 2010) on the caller's TBB arena.
/// The result is the same for any number of threads.
HierarchyData contract(LabelledGraph graph, const ContractOptions& options = {});

}  // namespace sidestep
