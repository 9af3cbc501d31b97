#pragma once

#include <future>
#include <map>
#include <memory>
#include <mutex>
#include <vector>

#include "contractor/revision.hpp"
#include "dataset/dataset.hpp"
#include "router/search/patch/core_cache.hpp"
#include "router/weights/traffic/segment_costs.hpp"

namespace sidestep {

/// The caches of all of a dataset's hierarchies, which come and go as its traffic changes.
class CacheRegister {
public:
    /// A variant serves few vehicles, so its cache is this many times smaller.
    static constexpr std::size_t variants_per_cache = 4;

    explicit CacheRegister(std::size_t bytes) : bytes_per_cache{bytes} {}

    void add(const CoreCache& cache);
    void remove(const CoreCache& cache);
    /// The counters include those of removed caches.
    CacheStatistics statistics() const;

    const std::size_t bytes_per_cache;

private:
    mutable std::mutex mutex_;
    std::vector<const CoreCache*> caches_;
    CacheStatistics removed_;
};

/// A revision, with those whose records it shares.
struct RevisionChain {
    std::shared_ptr<const RevisionChain> below;
    Revision revision;
};

/// One metric's hierarchy for some traffic, and its cache of cores and patches.
class PreparedMetric : public std::enable_shared_from_this<PreparedMetric> {
public:
    /// `revisions` is null for the dataset's own hierarchy. `dataset` and `caches` must outlive this. `below`
    /// is the one that was revised, if any.
    PreparedMetric(const Dataset& dataset, MetricChoice choice, TrafficLayers layers,
                   std::shared_ptr<const RevisionChain> revisions, CacheRegister& caches,
                   std::weak_ptr<const PreparedMetric> below = {});
    ~PreparedMetric();

    const Hierarchy& hierarchy() const { return hierarchy_; }
    CoreCache& cores() const { return cores_; }

    /// The nodes whose costs under `wanted` are not those in the hierarchy. `speeds` is its time metric, or a
    /// variant of that.
    ChangedNodes changes_to(const TrafficLayers& wanted, std::size_t speeds) const;
    /// Whether `wanted` lowers a weight of a variant, on a node where that differs from its base.
    bool lowers_variant(const TrafficLayers& wanted, std::size_t variant) const;
    /// The revisions that give the metric a hierarchy for `wanted`, with extents.
    std::shared_ptr<const RevisionChain> revised_for(const TrafficLayers& wanted,
                                                     const Deadline& deadline) const;
    /// This metric under a variant's speeds, which is this very one if no cost differs. The first call
    /// revises the hierarchy in the background, and calls wait for that until their deadline.
    std::shared_ptr<const PreparedMetric> variant(MetricChoice choice, const Deadline& deadline) const;

private:
    using Variant = std::shared_future<std::shared_ptr<const PreparedMetric>>;

    void add_changes(std::size_t speeds, const TrafficLayers& wanted, bool with_shared,
                     ChangedNodes& changes) const;
    /// Null if no cost differs.
    std::shared_ptr<const PreparedMetric> revised_as(MetricChoice variant) const;
    /// Null unless that variant has been made, and has a hierarchy of its own.
    std::shared_ptr<const PreparedMetric> made_variant(std::size_t speeds) const;

    const Dataset& dataset_;
    MetricChoice choice_;
    TrafficLayers layers_;
    std::shared_ptr<const RevisionChain> revisions_;
    std::weak_ptr<const PreparedMetric> below_;
    Hierarchy hierarchy_;
    CacheRegister& caches_;
    mutable CoreCache cores_;

    Deadline shutdown_;
    mutable std::mutex mutex_;
    /// By their speeds. A future's destructor waits for its thread.
    mutable std::map<std::size_t, Variant> variants_;
};

}  // namespace sidestep
