#pragma once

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
class PreparedMetric {
public:
    /// `revisions` is null for the dataset's own hierarchy. `dataset` and `caches` must outlive this.
    PreparedMetric(const Dataset& dataset, MetricChoice choice, TrafficLayers layers,
                   std::shared_ptr<const RevisionChain> revisions, CacheRegister& caches);
    ~PreparedMetric() { caches_.remove(cores_); }

    const Hierarchy& hierarchy() const { return hierarchy_; }
    CoreCache& cores() const { return cores_; }

    /// The nodes whose costs under `wanted` are not those in the hierarchy.
    ChangedNodes changes_to(const TrafficLayers& wanted) const;
    /// The revisions that give the metric a hierarchy for `wanted`, with extents.
    std::shared_ptr<const RevisionChain> revised_for(const TrafficLayers& wanted,
                                                     const Deadline& deadline) const;

private:
    void add_changes(std::size_t speeds, const TrafficLayers& wanted, ChangedNodes& changes) const;

    const Dataset& dataset_;
    MetricChoice choice_;
    TrafficLayers layers_;
    std::shared_ptr<const RevisionChain> revisions_;
    Hierarchy hierarchy_;
    CacheRegister& caches_;
    mutable CoreCache cores_;
};

}  // namespace sidestep
