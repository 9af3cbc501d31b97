#include "contractor/contraction.hpp"

#include <tbb/parallel_for.h>

#include <algorithm>

namespace sidestep {

Contraction::Contraction(Overlay overlay, const ContractOptions& options, NodeSink& sink, Round first_round)
    : options_{options},
      rounds_{sink.rounds()},
      extents_{sink.extents()},
      next_round_{first_round},
      labels_{std::move(overlay.labels)},
      graph_{std::move(overlay.nodes), std::move(overlay.arcs), labels_, extents_},
      priorities_{graph_, overlay.states, options},
      workers_{[this] {
          return Worker{WitnessSearch{graph_, labels_, in_round_}};
      }} {}

bool Contraction::contract_round(FinishedNodes& finished) {
    if (!priorities_.is_fixed()) score_stale_vertices();
    std::vector<Removal> removals = pick_independent_set();
    if (removals.empty()) return false;
    find_shortcuts(removals);
    finished.append(graph_, removals);
    if (!rounds_.empty())
        for (const Removal& removal : removals) {
            const std::size_t node = index(graph_.node_at(removal.vertex));
            rounds_[node] = priorities_.is_fixed() ? options_.fixed_order[node] : next_round_;
        }
    if (next_round_ + 1 < core_round) ++next_round_;
    priorities_.note_contracted(in_round_);
    graph_.remove(removals);
    priorities_.compact();
    return true;
}

/// Calls `visit(number, worker)` for each number below `count`, in parallel.
void Contraction::for_each_parallel(std::size_t count, const auto& visit) {
    tbb::parallel_for(tbb::blocked_range<std::size_t>{0, count}, [&](const auto& range) {
        options_.deadline.check();
        Worker& worker = workers_.local();
        for (std::size_t number = range.begin(); number < range.end(); ++number) visit(number, worker);
    });
}

void Contraction::score_stale_vertices() {
    in_round_.assign(graph_.size(), 0);
    for_each_parallel(graph_.size(), [&](Vertex vertex, Worker& worker) {
        if (!priorities_.is_stale(vertex)) return;
        const auto needed = worker.search.find_shortcuts(vertex, options_.scoring_limit);
        priorities_.set_score(vertex,
                              options_.ordering.score(metrics_of(vertex, needed, worker.search.settled())));
    });
}

std::vector<Removal> Contraction::pick_independent_set() {
    priorities_.mark_independent_set(in_round_);
    std::vector<Removal> removals;
    for (Vertex vertex = 0; vertex < graph_.size(); ++vertex)
        if (in_round_[vertex] != 0) removals.push_back({vertex});
    return removals;
}

void Contraction::find_shortcuts(std::span<Removal> removals) {
    // A vertex's shortcuts, as indices into a worker's array, which may still be reallocated.
    struct ShortcutRange {
        const Worker* worker;
        std::size_t first;
        std::size_t count;
    };
    for (Worker& worker : workers_) worker.shortcuts.clear();
    std::vector<ShortcutRange> ranges(removals.size());
    for_each_parallel(removals.size(), [&](std::size_t position, Worker& worker) {
        const Vertex vertex = removals[position].vertex;
        GridBox witnesses;
        const auto needed = worker.search.find_shortcuts(vertex, options_.witness_limit, witnesses);
        extents_.add(graph_.node_at(vertex), witnesses);
        ranges[position] = {&worker, worker.shortcuts.size(), needed.size()};
        for (const ShortcutCandidate path : needed) add_shortcut(vertex, path, worker);
    });
    for (Worker& worker : workers_) {
        for (const auto& [shortcut, labels] : worker.new_labels)
            worker.shortcuts[shortcut].labels = labels_.intern(labels);
        worker.new_labels.clear();
    }
    for (std::size_t position = 0; position < removals.size(); ++position)
        removals[position].shortcuts = std::span{ranges[position].worker->shortcuts}.subspan(
            ranges[position].first, ranges[position].count);
}

OrderingMetrics Contraction::metrics_of(Vertex vertex, std::span<const ShortcutCandidate> needed,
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

void Contraction::add_shortcut(Vertex vertex, ShortcutCandidate path, Worker& worker) const {
    const Arc& first = graph_.arcs(vertex)[path.first];
    const Arc& second = graph_.arcs(vertex)[path.second];
    const ArcOrigin& a = graph_.origins(vertex)[path.first];
    const ArcOrigin& b = graph_.origins(vertex)[path.second];

    const Labels labels = join(labels_[first.labels], labels_[second.labels]);
    const auto known = labels == labels_[first.labels]    ? first.labels
                       : labels == labels_[second.labels] ? second.labels
                                                          : labels_.find(labels);
    if (!known) worker.new_labels.push_back({worker.shortcuts.size(), labels});

    ShortcutChildren children;
    if (a.hops > 1) children.entering = path.first - graph_.leaving(vertex).size() + 1;
    if (b.hops > 1) children.leaving = path.second + 1;
    const SecondaryWeights secondary{a.secondary.duration + b.secondary.duration,
                                     a.secondary.length + b.secondary.length};
    worker.shortcuts.push_back(
        {first.other,
         second.other,
         first.weight + second.weight,
         known.value_or(LabelsId{}),
         {graph_.node_at(vertex), children, secondary, a.hops + b.hops, join(a.box, b.box)}});
}

}  // namespace sidestep
