#include "contractor/contract.hpp"

#include <tbb/enumerable_thread_specific.h>
#include <tbb/parallel_for.h>

#include <algorithm>
#include <cmath>

#include "contractor/hierarchy_builder.hpp"
#include "contractor/priorities.hpp"
#include "contractor/witness_search.hpp"

namespace sidestep {
namespace {

/// What one thread works with, and what it found in this round.
struct ContractionWorker {
    struct NewLabels {
        std::size_t shortcut;
        Labels labels;
    };

    WitnessSearch search;
    std::vector<Shortcut> shortcuts;
    /// Sets that the shared table lacks. It is only read during a round, and takes them afterwards.
    std::vector<NewLabels> new_labels;
};

/// A vertex that seemed to be next. If it still was, `worker` holds its shortcuts.
struct Candidate {
    Vertex vertex;
    std::uint32_t shortcut_count = 0;
    std::size_t first_shortcut = 0;
    const ContractionWorker* worker = nullptr;
};

class Contraction {
public:
    Contraction(LabelledGraph input, const ContractOptions& options)
        : options_{options},
          labels_{std::move(input.label_sets)},
          graph_{input.node_count, std::move(input.arcs), labels_},
          priorities_{graph_, options},
          in_round_(graph_.size()),
          workers_{[this] {
              return ContractionWorker{WitnessSearch{graph_, labels_, in_round_}};
          }} {}

    HierarchyData run() && {
        HierarchyBuilder hierarchy{graph_};
        const double start_size = graph_.size();
        options_.progress.begin("Contracting", progress_units);
        if (!priorities_.is_fixed()) score_all();
        while (!is_dense_enough() && pick_candidates()) {
            const std::vector<Removal> removals = try_candidates();
            if (removals.empty()) continue;
            const Rank first_rank = hierarchy.next_rank();
            hierarchy.append(removals);
            priorities_.note_contracted(removals);
            graph_.remove(removals, first_rank);
            priorities_.close_up();
            report(start_size);
        }
        options_.progress.reach(progress_units);
        return std::move(hierarchy).finish(labels_);
    }

private:
    static constexpr std::uint64_t progress_units = 1000;

    bool is_dense_enough() const {
        return options_.degree_limit != 0 &&
               graph_.arc_count() >= std::uint64_t{options_.degree_limit} * graph_.size();
    }

    /// Each halving of the graph takes about as long as the last, and a usual core is some eight halvings
    /// away.
    void report(double start_size) const {
        const double halvings = std::log2(start_size / std::max<double>(graph_.size(), 1));
        options_.progress.reach(static_cast<std::uint64_t>(progress_units * std::min(halvings / 8.5, 0.99)));
        if (options_.after_round) options_.after_round({graph_.size(), graph_.arc_count()});
    }

    void score_all() {
        tbb::parallel_for(tbb::blocked_range<Vertex>{0, graph_.size()}, [&](const auto& range) {
            WitnessSearch& search = workers_.local().search;
            options_.deadline.check();
            for (Vertex vertex = range.begin(); vertex < range.end(); ++vertex) {
                if (graph_.arcs(vertex).size() >= Halves::plain) {
                    priorities_.set_score(vertex, std::numeric_limits<float>::infinity());
                    continue;
                }
                const auto needed = search.around(vertex, 0);
                priorities_.set_score(vertex,
                                      options_.ordering.score(measure(vertex, needed, search.settled())));
            }
        });
    }

    bool pick_candidates() {
        in_round_.resize(graph_.size());
        tbb::parallel_for(Vertex{0}, graph_.size(),
                          [&](Vertex vertex) { in_round_[vertex] = priorities_.is_next(vertex); });
        candidates_.clear();
        for (Vertex vertex = 0; vertex < graph_.size(); ++vertex)
            if (in_round_[vertex] != 0) candidates_.push_back({vertex});
        return !candidates_.empty();
    }

    std::vector<Removal> try_candidates() {
        for (ContractionWorker& worker : workers_) worker.shortcuts.clear();
        tbb::parallel_for(tbb::blocked_range<std::size_t>{0, candidates_.size()}, [&](const auto& range) {
            ContractionWorker& worker = workers_.local();
            options_.deadline.check();
            for (std::size_t place = range.begin(); place < range.end(); ++place)
                try_candidate(candidates_[place], worker);
        });
        for (ContractionWorker& worker : workers_) {
            for (const auto& [shortcut, labels] : worker.new_labels)
                worker.shortcuts[shortcut].labels = labels_.intern(labels);
            worker.new_labels.clear();
        }
        std::vector<Removal> removals;
        removals.reserve(candidates_.size());
        for (const auto& [vertex, count, first, worker] : candidates_)
            if (worker != nullptr)
                removals.push_back({vertex, std::span{worker->shortcuts}.subspan(first, count)});
        return removals;
    }

    void try_candidate(Candidate& candidate, ContractionWorker& worker) {
        const Vertex vertex = candidate.vertex;
        const auto needed = worker.search.around(vertex, options_.witness_limit);
        if (!priorities_.is_fixed()) {
            priorities_.set_score(vertex,
                                  options_.ordering.score(measure(vertex, needed, worker.search.settled())));
            if (!priorities_.is_next(vertex)) return;
        }
        candidate = {vertex, static_cast<std::uint32_t>(needed.size()), worker.shortcuts.size(), &worker};
        for (const Unwitnessed path : needed) add_shortcut(vertex, path, worker);
    }

    OrderingMetrics measure(Vertex vertex, std::span<const Unwitnessed> needed, unsigned settled) const {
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

    void add_shortcut(Vertex vertex, Unwitnessed path, ContractionWorker& worker) const {
        const Arc& first = graph_.arcs(vertex)[path.first];
        const Arc& second = graph_.arcs(vertex)[path.second];
        const ArcOrigin& a = graph_.origins(vertex)[path.first];
        const ArcOrigin& b = graph_.origins(vertex)[path.second];

        const Labels labels = join(labels_[first.labels], labels_[second.labels]);
        const auto known = labels == labels_[first.labels]    ? first.labels
                           : labels == labels_[second.labels] ? second.labels
                                                              : labels_.find(labels);
        if (!known) worker.new_labels.push_back({worker.shortcuts.size(), labels});

        const Halves halves{.first = a.hops == 1 ? Halves::plain : path.first,
                            .second = b.hops == 1 ? Halves::plain : path.second};
        const Measure measure{a.measure.duration + b.measure.duration, a.measure.length + b.measure.length};
        worker.shortcuts.push_back({first.other,
                                    second.other,
                                    first.weight + second.weight,
                                    known.value_or(LabelsId{}),
                                    {halves, measure, a.hops + b.hops}});
    }

    const ContractOptions& options_;
    LabelTable labels_;
    RemainingGraph graph_;
    Priorities priorities_;
    std::vector<std::uint8_t> in_round_;
    std::vector<Candidate> candidates_;
    tbb::enumerable_thread_specific<ContractionWorker> workers_;
};

}  // namespace

HierarchyData contract(LabelledGraph graph, const ContractOptions& options) {
    return Contraction{std::move(graph), options}.run();
}

}  // namespace sidestep
