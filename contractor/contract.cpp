#include "contractor/contract.hpp"

#include <tbb/enumerable_thread_specific.h>
#include <tbb/parallel_for.h>

#include <algorithm>
#include <cmath>

#include "contractor/hierarchy_builder.hpp"
#include "contractor/locality.hpp"
#include "contractor/nested_dissection.hpp"
#include "contractor/priorities.hpp"
#include "contractor/witness_search.hpp"
#include "core/util/trim_heap.hpp"

namespace sidestep {
namespace {

constexpr std::uint64_t min_arcs_to_trim = 500'000;

/// One thread's witness search, and the shortcuts that it found in this round.
struct ContractionWorker {
    struct NewLabels {
        std::size_t shortcut;
        Labels labels;
    };

    WitnessSearch search;
    std::vector<Shortcut> shortcuts;
    /// Label sets that the shared table lacks. The table is read-only during a round, and interns them
    /// afterwards.
    std::vector<NewLabels> new_labels;
};

/// A vertex's shortcuts as indices into a worker's array, which may still be reallocated.
struct ShortcutRange {
    const ContractionWorker* worker;
    std::size_t first;
    std::size_t count;
};

class Contraction {
public:
    Contraction(LabelledGraph input, const ContractOptions& options)
        : options_{options},
          labels_{std::move(input.label_sets)},
          graph_{input.node_count, std::move(input.arcs), labels_},
          priorities_{graph_, options},
          workers_{[this] {
              return ContractionWorker{WitnessSearch{graph_, labels_, in_round_}};
          }} {}

    HierarchyData run() && {
        HierarchyBuilder hierarchy{graph_};
        const double start_size = graph_.size();
        options_.progress.begin("Contracting", progress_units);
        while (!reached_degree_limit()) {
            if (!priorities_.is_fixed()) score_stale_vertices();
            std::vector<Removal> removals = pick_independent_set();
            if (removals.empty()) break;
            find_shortcuts(removals);
            const Rank first_rank = hierarchy.next_rank();
            hierarchy.append(removals);
            priorities_.note_contracted(in_round_);
            graph_.remove(removals, first_rank);
            priorities_.compact();
            // Return the shrinking graph's freed pages to the system, since the growing hierarchy cannot
            // reuse them.
            if (graph_.arc_count() > min_arcs_to_trim) trim_heap();
            report(start_size);
        }
        options_.progress.reach(progress_units);
        return std::move(hierarchy).finish(labels_);
    }

private:
    static constexpr std::uint64_t progress_units = 1000;

    bool reached_degree_limit() const {
        return options_.degree_limit != 0 &&
               graph_.arc_count() >= std::uint64_t{options_.degree_limit} * graph_.size();
    }

    /// Reports progress on a log scale: each halving of the graph takes about equally long, and a typical
    /// core is some ten halvings away.
    void report(double start_size) const {
        const double halvings = std::log2(start_size / std::max<double>(graph_.size(), 1));
        options_.progress.reach(static_cast<std::uint64_t>(progress_units * std::min(halvings / 10, 0.99)));
        if (options_.after_round) options_.after_round({graph_.size(), graph_.arc_count()});
    }

    /// Calls `visit(number, worker)` for each number below `count`, in parallel.
    void for_each_parallel(std::size_t count, const auto& visit) {
        tbb::parallel_for(tbb::blocked_range<std::size_t>{0, count}, [&](const auto& range) {
            options_.deadline.check();
            ContractionWorker& worker = workers_.local();
            for (std::size_t number = range.begin(); number < range.end(); ++number) visit(number, worker);
        });
    }

    void score_stale_vertices() {
        in_round_.assign(graph_.size(), 0);
        for_each_parallel(graph_.size(), [&](Vertex vertex, ContractionWorker& worker) {
            if (!priorities_.is_stale(vertex)) return;
            const auto needed = worker.search.find_shortcuts(vertex, options_.scoring_limit);
            priorities_.set_score(
                vertex, options_.ordering.score(metrics_of(vertex, needed, worker.search.settled())));
        });
    }

    std::vector<Removal> pick_independent_set() {
        priorities_.mark_independent_set(in_round_);
        std::vector<Removal> removals;
        for (Vertex vertex = 0; vertex < graph_.size(); ++vertex)
            if (in_round_[vertex] != 0) removals.push_back({vertex});
        return removals;
    }

    void find_shortcuts(std::span<Removal> removals) {
        for (ContractionWorker& worker : workers_) worker.shortcuts.clear();
        std::vector<ShortcutRange> ranges(removals.size());
        for_each_parallel(removals.size(), [&](std::size_t position, ContractionWorker& worker) {
            const Vertex vertex = removals[position].vertex;
            const auto needed = worker.search.find_shortcuts(vertex, options_.witness_limit);
            ranges[position] = {&worker, worker.shortcuts.size(), needed.size()};
            for (const ShortcutCandidate path : needed) add_shortcut(vertex, path, worker);
        });
        for (ContractionWorker& worker : workers_) {
            for (const auto& [shortcut, labels] : worker.new_labels)
                worker.shortcuts[shortcut].labels = labels_.intern(labels);
            worker.new_labels.clear();
        }
        for (std::size_t position = 0; position < removals.size(); ++position)
            removals[position].shortcuts = std::span{ranges[position].worker->shortcuts}.subspan(
                ranges[position].first, ranges[position].count);
    }

    OrderingMetrics metrics_of(Vertex vertex, std::span<const ShortcutCandidate> needed,
                               unsigned settled) const {
        const auto arcs = graph_.arcs(vertex);
        const auto origins = graph_.origins(vertex);
        OrderingMetrics metrics{.added_arcs = static_cast<std::uint32_t>(needed.size()),
                                .removed_arcs = static_cast<std::uint32_t>(arcs.size()),
                                .settled = settled};
        for (const ArcOrigin& origin : origins) metrics.removed_hops += origin.hops;
        for (const auto [first, second] : needed) {
            metrics.added_hops += origins[first].hops + origins[second].hops;
            if (options_.ordering.new_multi_edges != 0)
                metrics.parallel_arcs += std::ranges::binary_search(graph_.leaving(arcs[first].other),
                                                                    arcs[second].other, {}, &Arc::other);
        }
        return metrics;
    }

    void add_shortcut(Vertex vertex, ShortcutCandidate path, ContractionWorker& worker) const {
        const Arc& first = graph_.arcs(vertex)[path.first];
        const Arc& second = graph_.arcs(vertex)[path.second];
        const ArcOrigin& a = graph_.origins(vertex)[path.first];
        const ArcOrigin& b = graph_.origins(vertex)[path.second];

        const Labels labels = join(labels_[first.labels], labels_[second.labels]);
        const auto known = labels == labels_[first.labels]    ? first.labels
                           : labels == labels_[second.labels] ? second.labels
                                                              : labels_.find(labels);
        if (!known) worker.new_labels.push_back({worker.shortcuts.size(), labels});

        const ShortcutChildren children{.first = a.hops == 1 ? ShortcutChildren::original : path.first,
                                        .second = b.hops == 1 ? ShortcutChildren::original : path.second};
        const SecondaryWeights secondary{a.secondary.duration + b.secondary.duration,
                                         a.secondary.length + b.secondary.length};
        worker.shortcuts.push_back({first.other,
                                    second.other,
                                    first.weight + second.weight,
                                    known.value_or(LabelsId{}),
                                    {children, secondary, a.hops + b.hops}});
    }

    const ContractOptions& options_;
    LabelTable labels_;
    RemainingGraph graph_;
    Priorities priorities_;
    std::vector<std::uint8_t> in_round_;
    tbb::enumerable_thread_specific<ContractionWorker> workers_;
};

}  // namespace

HierarchyData contract(LabelledGraph graph, const ContractOptions& options) {
    HierarchyData hierarchy = Contraction{std::move(graph), options}.run();
    if (hierarchy.arcs.size() > min_arcs_to_trim) trim_heap();
    if (options.fixed_order.empty())
        hierarchy.order = hierarchy.ranks;
    else
        hierarchy.order.assign(options.fixed_order.begin(), options.fixed_order.end());
    renumber_for_locality(hierarchy);
    hierarchy.core_order = nested_dissection(UndirectedGraph::of_core(view_of(hierarchy)));
    return hierarchy;
}

}  // namespace sidestep
