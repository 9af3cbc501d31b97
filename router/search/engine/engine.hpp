#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "core/dataset/dataset.hpp"
#include "core/time/schedule.hpp"
#include "router/search/top/cache_statistics.hpp"

namespace sidestep {

class CoreCache;

struct EngineOptions {
    /// The most memory that the customised cores of all a dataset's metrics may take. 0 turns customisation
    /// off. The default follows the dataset's size.
    std::optional<std::size_t> cache_bytes;
};

/// A dataset under one metric, ready for searches from any number of threads. The engine that is made for a
/// dataset has its first prepared metric, and owns the engines of the others.
class Engine {
public:
    explicit Engine(const Dataset& dataset, const EngineOptions& options = {});
    ~Engine();

    const Dataset& dataset() const { return dataset_; }
    const Catalog& catalog() const { return dataset_.catalog(); }
    MetricChoice metric() const { return metric_; }
    const Graph& graph() const { return graph_; }
    const Hierarchy& hierarchy() const { return hierarchy_; }
    /// For each of `Catalog::conditions`. It is empty where this release cannot read the text.
    std::span<const std::optional<Schedule>> schedules() const { return first_.schedules_; }

    /// The dataset's engine for `choice`, or else for the nearest that is prepared: the same metric with the
    /// first one's durations, or the first metric.
    const Engine& under(MetricChoice choice) const;

    /// Customises the cores for each vehicle's preset, and waits for that. Guides for first requests follow
    /// in the background.
    void prepare_presets(const Deadline& deadline = Deadline::never()) const;
    /// Of all the dataset's metrics.
    CacheStatistics cache_statistics() const;
    CoreCache& cores() const { return *cores_; }

private:
    Engine(Dataset dataset, MetricChoice metric, const EngineOptions& options, const Engine* first);

    void request_presets() const;
    void request_guides() const;
    bool serves(const Vehicle& vehicle) const;

    Dataset dataset_;
    MetricChoice metric_;
    Graph graph_;
    Hierarchy hierarchy_;
    std::unique_ptr<CoreCache> cores_;
    const Engine& first_;
    // Only the first engine has these.
    std::vector<std::optional<Schedule>> schedules_;
    std::vector<std::unique_ptr<const Engine>> others_;
    std::vector<const Engine*> all_;
};

}  // namespace sidestep
