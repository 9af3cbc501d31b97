#include "router/search/engine.hpp"

#include <tbb/parallel_for.h>

#include <algorithm>

#include "base/util/run_apart.hpp"
#include "dataset/graph/rules.hpp"
#include "router/search/prepared_metric.hpp"

namespace sidestep {
namespace {

/// A map of highways alone has the largest cores for its size: each takes about half the dataset's bytes.
std::size_t bytes_per_cache(const Dataset& dataset, std::optional<std::size_t> total) {
    constexpr std::size_t parts = CacheRegister::variants_per_cache;
    const std::size_t count = dataset.metric_choices().size();
    const std::size_t variants = dataset.choices_with_variants().size() - count;
    if (total) return *total / (count * parts + variants) * parts;
    const std::size_t share = dataset.bytes() / count;
    return std::max(std::clamp<std::size_t>(6 * share, 256 << 20, 1 << 30), share / 4);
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
          caches{bytes_per_cache(dataset, options.cache_bytes)},
          is_used(dataset.choices_with_variants().size()) {
        for (const std::string& condition : dataset.catalog().conditions)
            schedules.push_back(Schedule::parse(condition));
        for (const auto* names : {&dataset.traffic().files, &options.speed_files})
            source_names.insert(source_names.end(), names->begin(), names->end());
    }

    Dataset dataset;
    CacheRegister caches;
    /// By position, whether a request has asked for that variant.
    std::vector<std::atomic<bool>> is_used;
    std::atomic<bool> has_presets = false;
    RoadIndex roads{dataset.graph()};
    ClosureFinder closures{dataset.graph(), roads};
    std::vector<std::optional<Schedule>> schedules;
    std::vector<std::string> source_names{"profile"};
};

Engine::Engine(std::shared_ptr<Common> common, const Traffic& traffic, MetricChoice metric,
               std::shared_ptr<const PreparedMetric> prepared, const Engine* first)
    : common_{std::move(common)},
      dataset_{common_->dataset},
      metric_{metric},
      traffic_{traffic},
      prepared_{std::move(prepared)},
      graph_{dataset_.graph(metric_).under(traffic.layers[metric_.speeds].get())},
      hierarchy_{prepared_->hierarchy()},
      lagging_{prepared_->changes_to(traffic.layers, metric_.speeds).all},
      coster_{catalog(), metric_.speeds, graph_},
      first_{first != nullptr ? *first : *this},
      all_(first != nullptr ? 0 : dataset_.choices_with_variants().size()) {}

Engine::Engine(const std::shared_ptr<Common>& common, const Traffic& traffic, const PreparedMetrics& prepared)
    : Engine{common, traffic, common->dataset.metric_choices().front(), prepared.front(), nullptr} {
    all_[0] = this;
    for (std::size_t at = 1; at < prepared.size(); ++at)
        all_[at] =
            others_
                .emplace_back(new Engine{common, traffic, dataset_.metric_choices()[at], prepared[at], this})
                .get();
}

Engine::Engine(const std::shared_ptr<Common>& common)
    : Engine{common, {}, stored_metrics(common->dataset, common->caches)} {}

Engine::Engine(const Dataset& dataset, const EngineOptions& options)
    : Engine{std::make_shared<Common>(dataset, options)} {}

Engine::Engine(const Engine& below, const Traffic& traffic)
    : Engine{below.common_, traffic, below.prepared_metrics()} {}

Engine::Engine(const Engine& below, const Traffic& traffic, const Deadline& deadline)
    : Engine{below.common_, traffic, below.revised_metrics(traffic.layers, deadline)} {}

Engine::~Engine() { shutdown_.cancel(); }

Engine::PreparedMetrics Engine::prepared_metrics() const {
    PreparedMetrics prepared;
    for (std::size_t stored = 0; stored < dataset_.metric_choices().size(); ++stored)
        prepared.push_back(first_.all_[stored].load()->prepared_);
    return prepared;
}

/// The choices of a distance metric follow each other, and share one hierarchy.
Engine::PreparedMetrics Engine::revised_metrics(const TrafficLayers& layers, const Deadline& deadline) const {
    const std::span<const MetricChoice> choices = dataset_.metric_choices();
    PreparedMetrics prepared(choices.size());
    tbb::parallel_for(std::size_t{0}, choices.size(), [&](std::size_t first) {
        if (first > 0 && choices[first - 1].metric == choices[first].metric) return;
        std::shared_ptr<const RevisionChain> revisions;
        run_apart([&] { revisions = first_.all_[first].load()->prepared_->revised_for(layers, deadline); });
        for (std::size_t at = first; at < choices.size() && choices[at].metric == choices[first].metric; ++at)
            prepared[at] = std::make_shared<const PreparedMetric>(
                dataset_, choices[at], layers, revisions, common_->caches, first_.all_[at].load()->prepared_);
    });
    return prepared;
}

Engine::Difference Engine::difference_to(const TrafficLayers& layers) const {
    Difference sum;
    for (const MetricChoice choice : dataset_.choices_with_variants()) {
        const MetricChoice base = catalog().base_of(choice);
        const PreparedMetric& prepared = *under(base).prepared_;
        if (choice != base) {
            sum.has_lower_weights = sum.has_lower_weights || prepared.lowers_variant(layers, choice.speeds);
            continue;
        }
        const ChangedNodes changes = prepared.changes_to(layers, choice.speeds);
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

std::size_t Engine::position_of(MetricChoice wanted) const {
    const std::span<const MetricChoice> choices = dataset_.choices_with_variants();
    for (const MetricChoice choice : {wanted, {wanted.metric, 0}})
        if (const auto found = std::ranges::find(choices, choice); found != choices.end())
            return found - choices.begin();
    return 0;
}

const Engine& Engine::engine_at(std::size_t position, const Deadline& deadline) const {
    if (const Engine* made = all_[position]) return *made;
    const MetricChoice choice = dataset_.choices_with_variants()[position];
    auto prepared = under(catalog().base_of(choice)).prepared_->variant(choice, deadline);
    const std::lock_guard lock{mutex_};
    if (const Engine* made = all_[position]) return *made;
    const Engine& engine =
        *others_.emplace_back(new Engine{common_, traffic_, choice, std::move(prepared), this});
    if (common_->has_presets) {
        engine.request_presets();
        engine.request_landmark_sets();
    }
    return *(all_[position] = &engine);
}

std::vector<const Engine*> Engine::made_engines() const {
    std::vector<const Engine*> engines;
    for (const Engine* engine : all_)
        if (engine != nullptr) engines.push_back(engine);
    return engines;
}

const Engine& Engine::under(MetricChoice choice, const Deadline& deadline) const {
    const std::size_t position = position_of(choice);
    if (position >= dataset_.metric_choices().size() && !common_->is_used[position])
        common_->is_used[position] = true;
    return first_.engine_at(position, deadline);
}

/// Whether the preset's requests can come to this engine. Any vehicle may ask for the distance metric.
bool Engine::serves(const Vehicle& vehicle) const {
    const MetricChoice choice =
        graph_.minimises_distance ? MetricChoice{metric_.metric, vehicle.metric.speeds} : vehicle.metric;
    return position_of(vehicle.under_own_limits(choice, vehicle.load.has_trailer)) == position_of(metric_);
}

void Engine::prepare_presets(const Deadline& deadline) const {
    for (const Engine* engine : first_.made_engines()) engine->request_presets();
    for (std::size_t position = 0; position < first_.all_.size(); ++position)
        if (common_->is_used[position]) first_.engine_at(position, deadline).request_presets();
    common_->has_presets = true;
    const std::vector<const Engine*> engines = first_.made_engines();
    for (const Engine* engine : engines) engine->cores().wait_until_idle(deadline);
    for (const Engine* engine : engines) engine->request_landmark_sets();
}

void Engine::begin_variants_of_presets() const {
    const std::lock_guard lock{first_.mutex_};
    if (first_.background_.valid()) return;
    // A failure here is left to the first request, which tries again.
    first_.background_ = std::async(std::launch::async, [this] {
        for (const Vehicle& vehicle : catalog().vehicles)
            first_.engine_at(position_of(vehicle.under_own_limits(vehicle.metric, vehicle.load.has_trailer)),
                             first_.shutdown_);
    });
}

void Engine::prepare_as(const Engine& earlier, const Deadline* deadline) const {
    const std::vector<const Engine*> engines = first_.made_engines();
    for (const Engine* engine : engines)
        if (const Engine* model = earlier.first_.all_[position_of(engine->metric_)])
            for (CoreKey& key : model->cores().keys_in_use()) engine->cores().request(std::move(key));
    if (deadline == nullptr) return;
    for (const Engine* engine : engines) engine->cores().wait_until_idle(*deadline);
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
    if (served == known.vehicles.end() && !known.metrics[metric_.speeds].is_variant) return;
    // Every filter is at least as strict as the empty one, so this landmark set serves any request.
    cores().request({.is_landmark_set = true});
    if (served == known.vehicles.end()) return;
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
