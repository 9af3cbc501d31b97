#include "router/search/prepared_metric.hpp"

#include <algorithm>

#include "base/util/trim_heap.hpp"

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

void note_change(NodeId node, const Graph& before, const Graph& after, ChangedNodes& changes) {
    const Cost was = before[node].cost;
    const Cost is = after[node].cost;
    if (was != is && (was.is_finite() || is.is_finite())) changes.all.push_back(node);
    if (is.weight > was.weight) changes.raised.push_back(node);
    changes.has_lowered |= is.weight < was.weight;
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
                               std::shared_ptr<const RevisionChain> revisions, CacheRegister& caches,
                               std::weak_ptr<const PreparedMetric> below)
    : dataset_{dataset},
      choice_{choice},
      layers_{std::move(layers)},
      revisions_{std::move(revisions)},
      below_{std::move(below)},
      hierarchy_{revisions_ ? revisions_->revision.hierarchy() : dataset.hierarchy(choice)},
      caches_{caches},
      cores_{
          hierarchy_,
          caches.bytes_per_cache /
              (dataset.catalog().metrics[choice.speeds].is_variant ? CacheRegister::variants_per_cache : 1),
          dataset.graph(choice).under(layers_[choice.speeds].get())} {
    hierarchy_.layout = dataset.hierarchy(dataset.catalog().base_of(choice)).layout;
    caches.add(cores_);
}

PreparedMetric::~PreparedMetric() {
    shutdown_.cancel();
    caches_.remove(cores_);
}

void PreparedMetric::add_changes(std::size_t speeds, const TrafficLayers& wanted, bool with_shared,
                                 ChangedNodes& changes) const {
    const TrafficLayer* const old_top = layers_[speeds].get();
    const TrafficLayer* const new_top = wanted[speeds].get();
    std::vector<NodeId> nodes;
    for (const auto& [top, other] : {std::pair{old_top, new_top}, std::pair{new_top, old_top}})
        for (const TrafficLayer* layer = top; !lies_on(other, layer); layer = layer->below.get()) {
            const std::vector<NodeId>& more =
                with_shared && layer->shared ? layer->shared->nodes : layer->nodes;
            std::ranges::inplace_merge(nodes, nodes.insert(nodes.end(), more.begin(), more.end()));
        }
    nodes.erase(std::unique(nodes.begin(), nodes.end()), nodes.end());

    const bool is_by_distance = choice_.metric != choice_.speeds;
    const Graph before = dataset_.graph({is_by_distance ? choice_.metric : speeds, speeds}).under(old_top);
    const Graph after = before.under(new_top);
    for (const NodeId node : nodes) note_change(node, before, after, changes);
}

ChangedNodes PreparedMetric::changes_to(const TrafficLayers& wanted, std::size_t speeds) const {
    ChangedNodes changes;
    add_changes(speeds, wanted, true, changes);
    return changes;
}

bool PreparedMetric::lowers_variant(const TrafficLayers& wanted, std::size_t variant) const {
    ChangedNodes changes;
    add_changes(variant, wanted, false, changes);
    return changes.has_lowered;
}

std::shared_ptr<const RevisionChain> PreparedMetric::revised_for(const TrafficLayers& wanted,
                                                                 const Deadline& deadline) const {
    ChangedNodes changes = changes_to(wanted, choice_.speeds);
    MetricGraph metric{dataset_.graph(choice_).under(wanted[choice_.speeds].get())};
    if (metric.graph.minimises_distance && dataset_.catalog().base_metric_count() > 1) {
        metric.second = dataset_.graph({1, 1}).under(wanted[1].get());
        add_changes(1, wanted, true, changes);
    }
    if (changes.all.empty() && hierarchy_.has_extents()) return revisions_;
    return std::shared_ptr<const RevisionChain>{
        new RevisionChain{revisions_, {hierarchy_, metric, changes, deadline}}};
}

std::shared_ptr<const PreparedMetric> PreparedMetric::revised_as(MetricChoice variant) const {
    const Graph base = dataset_.graph(choice_).under(layers_[choice_.speeds].get());
    MetricGraph metric{dataset_.graph(variant).under(layers_[variant.speeds].get())};
    // Both of a distance metric's fields take the variant's durations, so that either layout reads them.
    if (base.minimises_distance) metric.second = metric.graph;
    ChangedNodes changes;
    for (std::size_t number = 0; number < base.nodes.size(); ++number)
        if (const auto node = id_at<NodeId>(number); base.differs_in_pace(metric.graph, node))
            note_change(node, base, metric.graph, changes);
    if (changes.all.empty()) return nullptr;

    // The variant of an earlier state may need less work. A feed's nodes cost less each than signed ones,
    // which are scattered over the main roads.
    constexpr std::size_t feed_nodes_per_signed_node = 8;
    const auto below = below_.lock();
    const auto earlier = below ? below->made_variant(variant.speeds) : nullptr;
    const PreparedMetric* start = this;
    if (earlier)
        if (ChangedNodes since = earlier->changes_to(layers_, variant.speeds);
            since.all.size() < feed_nodes_per_signed_node * changes.all.size()) {
            start = earlier.get();
            changes = std::move(since);
        }
    std::shared_ptr<const RevisionChain> revisions = start->revisions_;
    if (!changes.all.empty())
        revisions.reset(new RevisionChain{revisions, {start->hierarchy_, metric, changes, shutdown_}});
    trim_heap();
    return std::make_shared<const PreparedMetric>(dataset_, variant, layers_, revisions, caches_);
}

std::shared_ptr<const PreparedMetric> PreparedMetric::made_variant(std::size_t speeds) const try {
    const std::lock_guard lock{mutex_};
    const Variant& known = variants_[speeds];
    return known.valid() && known.wait_for(std::chrono::seconds{0}) == std::future_status::ready ? known.get()
                                                                                                 : nullptr;
} catch (const std::exception&) {
    return nullptr;
}

std::shared_ptr<const PreparedMetric> PreparedMetric::variant(MetricChoice choice,
                                                              const Deadline& deadline) const {
    std::unique_lock lock{mutex_};
    Variant& known = variants_[choice.speeds];
    if (!known.valid()) known = std::async(std::launch::async, &PreparedMetric::revised_as, this, choice);
    const Variant own = known;
    lock.unlock();
    while (own.wait_for(std::chrono::milliseconds{1}) != std::future_status::ready) deadline.check();
    try {
        return own.get() ? own.get() : shared_from_this();
    } catch (const std::exception&) {
        // The next call tries again, as memory may then suffice.
        lock.lock();
        known = {};
        throw;
    }
}

}  // namespace sidestep
