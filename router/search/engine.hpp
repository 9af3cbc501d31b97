#pragma once

#include <atomic>
#include <cstdint>
#include <future>
#include <memory>
#include <mutex>
#include <optional>
#include <vector>

#include "base/time/schedule.hpp"
#include "base/util/deadline.hpp"
#include "dataset/dataset.hpp"
#include "dataset/graph/rules.hpp"
#include "router/search/cch/cache_statistics.hpp"
#include "router/weights/clock.hpp"
#include "router/weights/closures.hpp"

namespace sidestep {

class CoreCache;
class Engine;
class PreparedMetric;

/// The settings of an `Engine`.
struct EngineOptions {
    /// The most memory that the customised cores of all a dataset's metrics may take. 0 turns customisation
    /// off. The default follows the dataset's size.
    std::optional<std::size_t> cache_bytes;
    /// The names of the speed files that will lie over the dataset's own traffic.
    std::vector<std::string> speed_files;
};

/// A state of the roads, as speed files make it.
struct Traffic {
    TrafficLayers layers;
    /// The rows for a clock to apply, or null if none begins or ends.
    std::shared_ptr<const RoadWorks> works;
    /// Set if some of them hold for only a part of the trip, and so are not in `layers`: the engine that has
    /// those too.
    std::shared_ptr<const Engine> strictest;
};

/// A dataset under one metric and one state of the roads, ready for searches from any number of threads. The
/// public constructors make the engine of the first prepared metric, which owns the engines of the other
/// metrics.
class Engine {
public:
    explicit Engine(const Dataset& dataset, const EngineOptions& options = {});
    /// Shares the hierarchies and caches of `below`, in which no weight may be higher than under `traffic`.
    /// This is quick, and leaves the changed nodes `lagging`.
    Engine(const Engine& below, const Traffic& traffic);
    /// Revises the hierarchies of `below` for any traffic, on the caller's TBB arena. The caches begin empty.
    Engine(const Engine& below, const Traffic& traffic, const Deadline& deadline);
    ~Engine();

    const Dataset& dataset() const { return dataset_; }
    const Catalog& catalog() const { return dataset_.catalog(); }
    MetricChoice metric() const { return metric_; }
    const Graph& graph() const { return graph_; }
    const Hierarchy& hierarchy() const { return hierarchy_; }
    /// The parsed schedule of each of `Catalog::conditions`, or nullopt where this release cannot parse it.
    std::span<const std::optional<Schedule>> schedules() const;

    /// The engine for `choice`. If that is not prepared, it falls back to the same metric with the first
    /// metric's durations, and then to the first engine. The first call for a variant waits for its
    /// hierarchy.
    const Engine& under(MetricChoice choice, const Deadline& deadline = Deadline::never()) const;

    const Traffic& traffic() const { return traffic_; }
    TimedTraffic timed_traffic() const { return {coster_, traffic_.works.get(), !traffic_.strictest}; }
    const Engine& strictest() const {
        return traffic_.strictest ? traffic_.strictest->under(metric_) : *this;
    }
    /// The name of each `SpeedSource`.
    std::span<const std::string> source_names() const;
    /// The nodes whose costs in `graph` the hierarchy lacks. None weighs less than it does there.
    std::span<const NodeId> lagging() const { return lagging_; }

    /// How other traffic differs from that of the hierarchies, summed over all metrics.
    struct Difference {
        std::size_t nodes = 0;
        bool has_lower_weights = false;
    };
    Difference difference_to(const TrafficLayers& layers) const;

    /// Customises the cores for each vehicle's preset, and waits for that. Landmark sets for uncached filters
    /// follow in the background. Of the variants, it prepares those that a request has used in any state.
    void prepare_presets(const Deadline& deadline = Deadline::never()) const;
    /// Prepares the other variants that presets have, in the background.
    void begin_variants_of_presets() const;
    /// Asks the caches for what searches have found in those of `earlier`, and waits for it if there is a
    /// deadline.
    void prepare_as(const Engine& earlier, const Deadline* deadline) const;
    /// The sum over the caches of all the dataset's metrics and states.
    CacheStatistics cache_statistics() const;
    CoreCache& cores() const;
    const RoadIndex& road_index() const;
    const ClosureFinder& closures() const;
    const PaceShareCache& pace_shares() const;

private:
    /// What depends on neither the metric nor the traffic.
    struct Common;
    using PreparedMetrics = std::vector<std::shared_ptr<const PreparedMetric>>;

    /// The first engine, which makes the others. `prepared` has an entry for each of
    /// `Dataset::metric_choices`.
    Engine(const std::shared_ptr<Common>& common, const Traffic& traffic, const PreparedMetrics& prepared);
    Engine(std::shared_ptr<Common> common, const Traffic& traffic, MetricChoice metric,
           std::shared_ptr<const PreparedMetric> prepared, const Engine* first);
    explicit Engine(const std::shared_ptr<Common>& common);

    PreparedMetrics prepared_metrics() const;
    PreparedMetrics revised_metrics(const TrafficLayers& layers, const Deadline& deadline) const;
    /// The position in `Dataset::choices_with_variants` of the choice that answers for `wanted`.
    std::size_t position_of(MetricChoice wanted) const;
    /// The first engine's functions for that position, and for all engines that it has made so far.
    const Engine& engine_at(std::size_t position, const Deadline& deadline) const;
    std::vector<const Engine*> made_engines() const;
    void request_presets() const;
    void request_landmark_sets() const;
    bool serves(const Vehicle& vehicle) const;

    std::shared_ptr<Common> common_;
    const Dataset& dataset_;
    MetricChoice metric_;
    Traffic traffic_;
    std::shared_ptr<const PreparedMetric> prepared_;
    Graph graph_;
    Hierarchy hierarchy_;
    std::vector<NodeId> lagging_;
    SegmentCoster coster_;
    /// Only timed tables need it, and it is large.
    mutable std::once_flag has_pace_shares_;
    mutable std::unique_ptr<const PaceShareCache> pace_shares_;
    const Engine& first_;

    // Only the first engine uses the rest.
    mutable std::mutex mutex_;
    mutable std::vector<std::unique_ptr<const Engine>> others_;
    /// By position. A variant's is null until it is needed.
    mutable std::vector<std::atomic<const Engine*>> all_;
    Deadline shutdown_;
    mutable std::future<void> background_;
};

/// What every search of one request shares.
struct Query {
    const Engine& engine;
    Rules rules;
    /// May be null if the request discourages no label, and avoids no area or way.
    const Penalties* penalties = nullptr;
    const Deadline& deadline = Deadline::never();
    /// Whether a waypoint may take `Placement::unconfined`. The trials of `blocked_by` turn this off.
    bool frees_confined_stops = true;

    const Catalog& catalog() const { return engine.catalog(); }
    const Graph& graph() const { return engine.graph(); }
    Clock clock() const { return {graph(), catalog(), rules, engine.schedules(), engine.timed_traffic()}; }

    /// A copy of the query without its time. Its filter still permits timed bans, so searches ignore them.
    Query with_clock_stopped() const {
        Query stopped = *this;
        stopped.rules.time.reset();
        return stopped;
    }
    Travel travel_of(TotalCost cost) const {
        return {catalog().to_reply_weight(engine.metric().metric, cost.weight),
                catalog().to_seconds(cost.duration), to_metres(cost.length)};
    }
    Travel travel_of(Cost cost) const {
        return travel_of(TotalCost{1.0 * cost.weight, 1.0 * cost.duration, 1.0 * cost.length});
    }
};

}  // namespace sidestep
