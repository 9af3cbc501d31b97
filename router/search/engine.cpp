#include "router/search/engine.hpp"

#include <tbb/parallel_for.h>

#include <algorithm>

#include "base/util/run_apart.hpp"
#include "dataset/graph/rules.hpp"
#include "router/search/prepared_metric.hpp"

namespace sidestep {
namespace {

/// A map of highways alone has the largest cores for its size: each takes about half the dataset's bytes.
std::size_t default_cache_bytes(const Dataset& dataset) {
    const std::size_t count = dataset.metric_choices().size();
    const std::size_t share = dataset.bytes() / count;
    return count * std::max(std::clamp<std::size_t>(6 * share, 256 << 20, 1 << 30), share / 4);
}

std::vector<std::shared_ptr<const PreparedMetric>> stored_metrics(const Dataset& dataset,
                                                                  CacheRegister& caches) {
    std::vector<std::shared_ptr<const PreparedMetric>> prepared;
    for (const MetricChoice choice : dataset.metric_choices())
        prepared.push_back(
            std::make_shared<const PreparedMetric>(dataset, choice, TrafficLayers{}, nullptr, caches));
    return prepared;
}

}  // namespace

struct Engine::Common {
    Common(Dataset opened, const EngineOptions& options)
        : dataset{std::move(opened)},
          caches{options.cache_bytes.value_or(default_cache_bytes(dataset)) /
                 dataset.metric_choices().size()} {
        for (const std::string& condition : dataset.catalog().conditions)
            schedules.push_back(Schedule::parse(condition));
        for (const auto* names : {&dataset.traffic().files, &options.speed_files})
            source_names.insert(source_names.end(), names->begin(), names->end());
    }

    Dataset dataset;
    CacheRegister caches;
    RoadIndex roads{dataset.graph()};
    ClosureFinder closures{dataset.graph(), roads};
    std::vector<std::optional<Schedule>> schedules;
    std::vector<std::string> source_names{"profile"};
};

Engine::Engine(std::shared_ptr<Common> common, const Traffic& traffic, const PreparedMetrics& prepared,
               std::size_t choice, const Engine* first)
    : common_{std::move(common)},
      dataset_{common_->dataset},
      metric_{dataset_.metric_choices()[choice]},
      traffic_{traffic},
      prepared_{prepared[choice]},
      graph_{dataset_.graph(metric_).under(traffic.layers[metric_.speeds].get())},
      hierarchy_{prepared_->hierarchy()},
      lagging_{prepared_->changes_to(traffic.layers).all},
      coster_{catalog(), metric_.speeds, graph_},
      first_{first != nullptr ? *first : *this} {
    if (first != nullptr) return;
    all_.push_back(this);
    for (std::size_t other = 1; other < prepared.size(); ++other)
        all_.push_back(others_.emplace_back(new Engine{common_, traffic, prepared, other, this}).get());
}

Engine::Engine(const std::shared_ptr<Common>& common)
    : Engine{common, {}, stored_metrics(common->dataset, common->caches)} {}

Engine::Engine(const Dataset& dataset, const EngineOptions& options)
    : Engine{std::make_shared<Common>(dataset, options)} {}

Engine::Engine(const Engine& below, const Traffic& traffic)
    : Engine{below.common_, traffic, below.prepared_metrics()} {}

Engine::Engine(const Engine& below, const Traffic& traffic, const Deadline& deadline)
    : Engine{below.common_, traffic, below.revised_metrics(traffic.layers, deadline)} {}

Engine::~Engine() = default;

Engine::PreparedMetrics Engine::prepared_metrics() const {
    PreparedMetrics prepared;
    for (const Engine* engine : first_.all_) prepared.push_back(engine->prepared_);
    return prepared;
}

/// The choices of a distance metric follow each other, and share one hierarchy.
Engine::PreparedMetrics Engine::revised_metrics(const TrafficLayers& layers, const Deadline& deadline) const {
    const std::span<const MetricChoice> choices = dataset_.metric_choices();
    PreparedMetrics prepared(choices.size());
    tbb::parallel_for(std::size_t{0}, choices.size(), [&](std::size_t first) {
        if (first > 0 && choices[first - 1].metric == choices[first].metric) return;
        std::shared_ptr<const RevisionChain> revisions;
        run_apart([&] { revisions = first_.all_[first]->prepared_->revised_for(layers, deadline); });
        for (std::size_t at = first; at < choices.size() && choices[at].metric == choices[first].metric; ++at)
            prepared[at] = std::make_shared<const PreparedMetric>(dataset_, choices[at], layers, revisions,
                                                                  common_->caches);
    });
    return prepared;
}

Engine::Difference Engine::difference_to(const TrafficLayers& layers) const {
    Difference sum;
    for (const Engine* engine : first_.all_) {
        const ChangedNodes changes = engine->prepared_->changes_to(layers);
        sum = {sum.nodes + changes.all.size(), sum.has_lower_weights || changes.has_lowered};
    }
    return sum;
}

std::span<const std::optional<Schedule>> Engine::schedules() const { return common_->schedules; }
std::span<const std::string> Engine::source_names() const { return common_->source_names; }
CacheStatistics Engine::cache_statistics() const { return common_->caches.statistics(); }
CoreCache& Engine::cores() const { return prepared_->cores(); }
const RoadIndex& Engine::road_index() const { return common_->roads; }
const ClosureFinder& Engine::closures() const { return common_->closures; }

const PaceShareCache& Engine::pace_shares() const {
    std::call_once(has_pace_shares_, [&] {
        pace_shares_ = std::make_unique<const PaceShareCache>(graph_, hierarchy_, traffic_.works.get(),
                                                              catalog().ticks_per_second);
    });
    return *pace_shares_;
}

const Engine& Engine::under(MetricChoice choice) const {
    for (const MetricChoice wanted : {choice, {choice.metric, 0}})
        for (const Engine* engine : first_.all_)
            if (engine->metric_ == wanted) return *engine;
    return first_;
}

/// Whether the vehicle's requests can come to this engine. Any vehicle may ask for the distance metric.
bool Engine::serves(const Vehicle& vehicle) const {
    return &under(graph_.minimises_distance ? MetricChoice{metric_.metric, vehicle.metric.speeds}
                                            : vehicle.metric) == this;
}

void Engine::prepare_presets(const Deadline& deadline) const {
    for (const Engine* engine : first_.all_) engine->request_presets();
    for (const Engine* engine : first_.all_) engine->cores().wait_until_idle(deadline);
    for (const Engine* engine : first_.all_) engine->request_landmark_sets();
}

void Engine::prepare_as(const Engine& earlier, const Deadline* deadline) const {
    for (const Engine* engine : first_.all_)
        for (CoreKey& key : earlier.under(engine->metric_).cores().keys_in_use())
            engine->cores().request(std::move(key));
    if (deadline == nullptr) return;
    for (const Engine* engine : first_.all_) engine->cores().wait_until_idle(*deadline);
}

void Engine::request_presets() const {
    const Catalog& known = catalog();
    for (std::size_t vehicle = 0; vehicle < known.vehicles.size(); ++vehicle)
        if (serves(known.vehicles[vehicle])) cores().request({Rules{known, vehicle}.through}, true);
    for (std::size_t vehicle = 0; vehicle < known.vehicles.size(); ++vehicle)
        if (auto rules = discouraged_for(known.vehicles[vehicle], known.vehicles[vehicle].discourages);
            !rules.empty() && serves(known.vehicles[vehicle]))
            cores().request({Rules{known, vehicle}.through, std::move(rules)}, true);
}

void Engine::request_landmark_sets() const {
    const Catalog& known = catalog();
    const auto served =
        std::ranges::find_if(known.vehicles, [&](const Vehicle& vehicle) { return serves(vehicle); });
    if (served == known.vehicles.end()) return;
    // Every filter is at least as strict as the empty one, so this landmark set serves any request.
    cores().request({.is_landmark_set = true});
    // Of the labels that are common in the core, the profile's first two get landmark sets: each alone, and
    // both.
    constexpr double common_share = 0.05;
    const Filter preset = Rules{known, static_cast<std::size_t>(served - known.vehicles.begin())}.through;
    std::vector<Filter> landmark_sets{preset};
    for (const Flags& flags : served->label_flags) {
        if (landmark_sets.size() == 4 || !preset.permits(Labels{flags}) ||
            cores().labels().share_of(flags) < common_share)
            continue;
        for (std::size_t landmark_set = 0, count = landmark_sets.size(); landmark_set < count;
             ++landmark_set) {
            landmark_sets.push_back(landmark_sets[landmark_set].avoiding(flags));
            cores().request({.filter = landmark_sets.back(), .is_landmark_set = true});
        }
    }
}

}  // namespace sidestep
