#pragma once

#include <tbb/enumerable_thread_specific.h>

#include <span>
#include <vector>

#include "contractor/hierarchy_builder.hpp"
#include "contractor/priorities.hpp"
#include "contractor/witness_search.hpp"

namespace sidestep {

/// Contracts an overlay graph in rounds, each of an independent set in parallel. The caller says when to
/// stop.
class Contraction {
public:
    /// `sink` gets each contracted node's extent, and its round, counted from `first_round`.
    Contraction(Overlay overlay, const ContractOptions& options, NodeSink& sink, Round first_round);

    /// Moves one round's nodes to `finished`. False if no vertex can be contracted.
    bool contract_round(FinishedNodes& finished);

    const RemainingGraph& graph() const { return graph_; }
    /// Whether the mean out-degree is at least `degree`. 0 is never reached.
    bool has_reached_degree(unsigned degree) const {
        return degree != 0 && graph_.arc_count() >= std::uint64_t{degree} * graph_.size();
    }
    std::uint16_t depth_of(Vertex vertex) const { return priorities_.depth_of(vertex); }
    Round next_round() const { return next_round_; }
    LabelTable& labels() { return labels_; }

private:
    /// One thread's witness search, and the shortcuts that it found in this round.
    struct Worker {
        struct NewLabels {
            std::size_t shortcut;
            Labels labels;
        };

        WitnessSearch search;
        std::vector<OverlayArc> shortcuts;
        /// Label sets that the shared table lacks. The table is read-only during a round, and interns them
        /// afterwards.
        std::vector<NewLabels> new_labels;
    };

    void for_each_parallel(std::size_t count, const auto& visit);
    void score_stale_vertices();
    std::vector<Removal> pick_independent_set();
    void find_shortcuts(std::span<Removal> removals);
    OrderingMetrics metrics_of(Vertex vertex, std::span<const ShortcutCandidate> needed,
                               unsigned settled) const;
    void add_shortcut(Vertex vertex, ShortcutCandidate path, Worker& worker) const;

    const ContractOptions& options_;
    std::span<Round> rounds_;
    ExtentRecorder& extents_;
    Round next_round_;
    LabelTable labels_;
    RemainingGraph graph_;
    Priorities priorities_;
    std::vector<std::uint8_t> in_round_;
    tbb::enumerable_thread_specific<Worker> workers_;
};

}  // namespace sidestep
