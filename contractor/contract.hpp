#pragma once

#include <functional>
#include <span>

#include "base/util/deadline.hpp"
#include "base/util/file.hpp"
#include "base/util/progress.hpp"
#include "contractor/labelled_graph.hpp"
#include "contractor/ordering.hpp"
#include "dataset/hierarchy/hierarchy_packer.hpp"

namespace sidestep {

/// A lower limit slows requests whose filter is not cached, and a higher one slows those whose filter is.
/// `sidestep_bench degree-limits` measures both.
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
    /// Contraction also stops once no more than this many nodes remain.
    std::uint32_t min_core_size = 0;
    OrderingWeights ordering;
    /// If not empty, the round of each node (`Hierarchy::rounds`), used instead of `ordering`.
    std::span<const Round> fixed_order;
    /// The same by each node's rank, so that every arc leads up those ranks. The core begins at
    /// `first_core_rank`.
    std::span<const Rank> fixed_ranks;
    Rank first_core_rank = 0;
    /// The number of consecutive nodes in a cell. A graph that is no larger is contracted as a whole.
    std::uint32_t cell_size = 1U << 16;
    /// The maximum number of nodes that a witness search settles. A lower limit is faster, but adds
    /// unnecessary shortcuts.
    unsigned witness_limit = 1000;
    /// The settle limit of the simulated contractions that estimate a node's priority.
    unsigned scoring_limit = 6;

    Progress& progress = Progress::silent();
    const Deadline& deadline = Deadline::never();
    /// Called after each round of the second phase, which contracts what the cells left.
    std::function<void(RemainingSize)> after_round;
    /// An empty file that holds finished cells until the hierarchy is packed. If null, they stay in memory.
    const File* spill_file = nullptr;
    /// If set, the packed node records are streamed to this sink and left out of the result.
    RecordSink record_sink;

    bool has_fixed_order() const { return !fixed_order.empty() || !fixed_ranks.empty(); }
};

/// Builds a contraction hierarchy with label restrictions (Rice and Tsotras, 2010) on the caller's TBB arena.
/// The result is the same for any number of threads.
///
/// To bound memory, it first contracts the inside of each cell, a range of node ids, and then the few nodes
/// that remain as one graph. That pays if nodes that are near on the map have near ids.
HierarchyData contract_in_cells(const GraphSource& source, const ContractOptions& options);
/// `contract_in_cells` for a graph that is in memory.
HierarchyData contract(LabelledGraph graph, const ContractOptions& options = {});

}  // namespace sidestep
