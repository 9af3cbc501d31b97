#include "router/search/prepared_metric.hpp"

#include <algorithm>

namespace sidestep {
namespace {

CacheStatistics operator+(const CacheStatistics& a, const CacheStatistics& b) {
    return {a.hits + b.hits,           a.misses + b.misses,   a.contractions + b.contractions,
            a.evictions + b.evictions, a.entries + b.entries, a.bytes + b.bytes};
}

bool lies_on(const TrafficLayer* top, const TrafficLayer* lower) {
    while (top != nullptr && top != lower) top = top->below.get();
    return top == lower;
}

}  // namespace

void CacheRegister::add(const CoreCache& cache) {
    const std::lock_guard lock{mutex_};
    caches_.push_back(&cache);
}

void CacheRegister::remove(const CoreCache& cache) {
    const std::lock_guard lock{mutex_};
    std::erase(caches_, &cache);
    removed_ = removed_ + cache.statistics();
    removed_.entries = removed_.bytes = 0;
}

CacheStatistics CacheRegister::statistics() const {
    const std::lock_guard lock{mutex_};
    CacheStatistics sum = removed_;
    for (const CoreCache* cache : caches_) sum = sum + cache->statistics();
    return sum;
}

PreparedMetric::PreparedMetric(const Dataset& dataset, MetricChoice choice, TrafficLayers layers,
                               std::shared_ptr<const RevisionChain> revisions, CacheRegister& caches)
    : dataset_{dataset},
      choice_{choice},
      layers_{std::move(layers)},
      revisions_{std::move(revisions)},
      hierarchy_{revisions_ ? revisions_->revision.hierarchy() : dataset.hierarchy(choice)},
      caches_{caches},
      cores_{hierarchy_, caches.bytes_per_cache, dataset.graph(choice).under(layers_[choice.speeds].get())} {
    hierarchy_.layout = dataset.hierarchy(choice).layout;
    caches.add(cores_);
}

void PreparedMetric::add_changes(std::size_t speeds, const TrafficLayers& wanted,
                                 ChangedNodes& changes) const {
    const TrafficLayer* const old_top = layers_[speeds].get();
    const TrafficLayer* const new_top = wanted[speeds].get();
    std::vector<NodeId> nodes;
    for (const auto& [top, other] : {std::pair{old_top, new_top}, std::pair{new_top, old_top}})
        for (const TrafficLayer* layer = top; !lies_on(other, layer); layer = layer->below.get())
            std::ranges::inplace_merge(nodes,
                                       nodes.insert(nodes.end(), layer->nodes.begin(), layer->nodes.end()));
    nodes.erase(std::unique(nodes.begin(), nodes.end()), nodes.end());

    const Graph before = dataset_.graph({choice_.metric, speeds}).under(old_top);
    const Graph after = before.under(new_top);
    for (const NodeId node : nodes) {
        const Cost was = before[node].cost;
        const Cost is = after[node].cost;
        if (was != is && (was.is_finite() || is.is_finite())) changes.all.push_back(node);
        if (is.weight > was.weight) changes.raised.push_back(node);
        changes.has_lowered |= is.weight < was.weight;
    }
}

ChangedNodes PreparedMetric::changes_to(const TrafficLayers& wanted) const {
    ChangedNodes changes;
    add_changes(choice_.speeds, wanted, changes);
    return changes;
}

std::shared_ptr<const RevisionChain> PreparedMetric::revised_for(const TrafficLayers& wanted,
                                                                 const Deadline& deadline) const {
    ChangedNodes changes = changes_to(wanted);
    MetricGraph metric{dataset_.graph(choice_).under(wanted[choice_.speeds].get())};
    if (metric.graph.minimises_distance && dataset_.catalog().time_metric_count() > 1) {
        metric.second = dataset_.graph({1, 1}).under(wanted[1].get());
        add_changes(1, wanted, changes);
    }
    if (changes.all.empty() && hierarchy_.has_extents()) return revisions_;
    return std::shared_ptr<const RevisionChain>{
        new RevisionChain{revisions_, {hierarchy_, metric, changes, deadline}}};
}

}  // namespace sidestep
