#include "router/live/live_roads.hpp"

#include <algorithm>

#include "base/util/trim_heap.hpp"
#include "router/weights/traffic/matching.hpp"

namespace sidestep {
namespace {

/// With no extents, each change would contract the whole graph. One contraction finds them.
std::shared_ptr<const Engine> engine_for_files(const Dataset& dataset, const EngineOptions& options,
                                               const Log& log) {
    auto engine = std::make_shared<const Engine>(dataset, options);
    if (options.speed_files.empty() || engine->hierarchy().has_extents()) return engine;
    log.write(LogLevel::warning,
              "this dataset is from an older release, and is contracted in memory to take speed files. Run "
              "`sidestep contract` on it to save that time",
              {{"dataset", dataset.folder().native()}});
    return std::make_shared<const Engine>(*engine, Traffic{}, Deadline::never());
}

/// Copies of layers that have no others below them, with only what it takes to compare weights.
TrafficLayers weights_alone(const TrafficLayers& layers) {
    TrafficLayers copies;
    for (std::size_t metric = 0; metric < layers.size(); ++metric)
        if (const TrafficLayer* layer = layers[metric].get())
            copies[metric] = std::make_shared<const TrafficLayer>(TrafficLayer{
                .nodes = layer->nodes, .positions = layer->positions, .weights = layer->weights});
    return copies;
}

}  // namespace

LiveRoads::LiveRoads(const Dataset& dataset, const EngineOptions& options, Log log)
    : log_{std::move(log)},
      stored_{engine_for_files(dataset, options, log_)},
      lifted_{stored_},
      can_change_{!options.speed_files.empty() || !dataset.traffic().dated.empty()},
      works_(options.speed_files.size()),
      live_speeds_(options.speed_files.size(), std::make_shared<const std::vector<RoadSpeed>>()) {
    if (can_change_) publish_works();
}

LiveRoads::~LiveRoads() {
    {
        const std::lock_guard lock{mutex_};
        shutdown_.cancel();
    }
    changed_.notify_all();
    for (std::thread* thread : {&speeds_thread_, &works_thread_})
        if (thread->joinable()) thread->join();
}

std::shared_ptr<const RoadState> LiveRoads::state() const {
    if (!can_change_) return nullptr;
    const std::lock_guard lock{mutex_};
    return state_;
}

void LiveRoads::set_rows(std::size_t file, FileRows rows) {
    if (const std::lock_guard lock{works_mutex_}; rows.works != works_[file]) {
        works_[file] = std::move(rows.works);
        publish_works();
    }
    Rows speeds = std::make_shared<const std::vector<RoadSpeed>>(std::move(rows.live_speeds));
    // Only this thread writes the entry, so it may read it with no lock.
    if (*speeds == *live_speeds_[file]) return;
    const std::lock_guard lock{mutex_};
    live_speeds_[file].swap(speeds);
    has_new_speeds_ = true;
    changed_.notify_all();
}

void LiveRoads::publish_works() {
    std::vector<RoadSpeed> rows = stored_->dataset().traffic().dated;
    for (const std::vector<RoadSpeed>& of_file : works_) merge_rows(rows, of_file);
    auto works = std::make_shared<const RoadWorks>(std::move(rows), stored_->graph().nodes.size());
    // The old state is freed after the lock is released.
    std::shared_ptr<const RoadState> old;
    const std::lock_guard lock{mutex_};
    old = state_;
    state_ = std::make_shared<const RoadState>(std::move(works),
                                               old ? old->hierarchies() : RoadState::BySpeeds{{{stored_}}});
    has_new_works_ = true;
    changed_.notify_all();
}

void LiveRoads::publish(const auto& change) {
    std::shared_ptr<const RoadState> old;
    const std::lock_guard lock{mutex_};
    old = state_;
    RoadState::BySpeeds hierarchies = old->hierarchies();
    change(hierarchies);
    state_ = std::make_shared<const RoadState>(old->works(), std::move(hierarchies));
}

/// Revises the highest level that saves half the changes, and drops those above it. So a city's feed is quick
/// on top of a country's, and however many updates there are, no more than a few revisions lie on each other.
std::shared_ptr<const Engine> LiveRoads::revised_for_speeds(const TrafficLayers& layers,
                                                            const Deadline& deadline) {
    constexpr std::size_t max_kept_levels = 3;
    // Fewer changes take about a second to make again, which is not worth their memory.
    constexpr std::size_t min_changes_of_level = 40'000;
    std::size_t kept = 0;
    std::size_t fewest = stored_->difference_to(layers).nodes;
    for (std::size_t level = 0; level < speed_levels_.size(); ++level)
        if (const std::size_t nodes = speed_levels_[level]->difference_to(layers).nodes; 2 * nodes < fewest) {
            kept = level + 1;
            fewest = nodes;
        }
    speed_levels_.resize(kept);
    auto engine = std::make_shared<const Engine>(kept > 0 ? *speed_levels_.back() : *stored_, Traffic{layers},
                                                 deadline);
    // A level is a second engine on the same records, so that the first one's caches can be freed.
    if (kept < max_kept_levels && fewest >= min_changes_of_level)
        speed_levels_.push_back(
            std::make_shared<const Engine>(*engine, Traffic{weights_alone(layers)}, deadline));
    return engine;
}

std::shared_ptr<const Engine> LiveRoads::revised_for_works(const Engine& open, const Engine& lagging,
                                                           const Deadline& deadline) const {
    auto engine = std::make_shared<const Engine>(open, Traffic{lagging.traffic().layers}, deadline);
    if (has_presets_) engine->prepare_presets(deadline);
    engine->prepare_as(lagging, &deadline);
    return engine;
}

void LiveRoads::apply_live_speeds(const Deadline& deadline) {
    std::unique_lock lock{mutex_};
    has_new_speeds_ = false;
    const std::vector<Rows> files = live_speeds_;
    lock.unlock();

    std::vector<RoadSpeed> rows;
    for (const Rows& of_file : files) merge_rows(rows, *of_file);
    const TrafficLayers layers = layers_of(stored_->dataset(), rows, RowKind::speeds);
    Hierarchies live;
    if (rows.empty()) speed_levels_.clear();
    if (!std::exchange(rows, {}).empty()) live.open = revised_for_speeds(layers, deadline);

    const std::shared_ptr<const RoadState> before = state();
    if (live.open) {
        if (const auto lagging = RoadState{before->works(), {{{}, live}}}.lagging_now())
            live.with_works.push_back(revised_for_works(*live.open, *lagging->engine, deadline));
        else if (has_presets_)
            live.open->prepare_presets(deadline);
    }
    const UtcTime now = present_time();
    const std::shared_ptr<const Engine> replaced = before->engine_for({{now, now}});
    publish([&](RoadState::BySpeeds& hierarchies) {
        hierarchies[1] = live;
        revised_works_[1] = before->works();
        has_new_works_ = true;
    });
    changed_.notify_all();
    if (!live.open) return;
    (live.with_works.empty() ? live.open : live.with_works.back())->prepare_as(*replaced, nullptr);
    if (has_presets_) live.open->prepare_presets(deadline);
}

/// Revises a hierarchy for the rows of a lagging engine. Returns whether that pushed out another for the same
/// rows.
bool LiveRoads::catch_up(const RoadState& state, const RoadState::Lagging& lagging,
                         const Deadline& deadline) {
    constexpr std::size_t max_with_works = 3;
    const std::shared_ptr<const Engine>& open = state.hierarchies()[lagging.speeds].open;
    const auto engine = revised_for_works(*open, *lagging.engine, deadline);
    bool is_full = false;
    publish([&](RoadState::BySpeeds& hierarchies) {
        auto& [present, with_works] = hierarchies[lagging.speeds];
        if (present != open) return;
        if (std::exchange(revised_works_[lagging.speeds], state.works()).lock() != state.works())
            with_works.clear();
        is_full = with_works.size() == max_with_works;
        if (is_full) with_works.erase(with_works.begin());
        with_works.push_back(engine);
    });
    return is_full;
}

void LiveRoads::start(const Deadline& deadline) {
    if (!can_change_) return;
    apply_live_speeds(deadline);
    const std::shared_ptr<const RoadState> first = state();
    if (const auto lagging = first->lagging_now()) catch_up(*first, *lagging, deadline);
    speeds_thread_ = std::thread{&LiveRoads::follow_speeds, this};
    works_thread_ = std::thread{&LiveRoads::follow_works, this};
}

void LiveRoads::prepare_presets(const Deadline& deadline) {
    has_presets_ = true;
    stored_->prepare_presets(deadline);
    stored_->begin_variants_of_presets();
    if (const std::shared_ptr<const RoadState> now = state())
        for (const auto& [open, with_works] : now->hierarchies()) {
            if (open) open->prepare_presets(deadline);
            for (const auto& engine : with_works) engine->prepare_presets(deadline);
        }
}

/// A job that fails, say for lack of memory, is tried again after a while.
void LiveRoads::run_in_background(bool& is_due, const auto& job) try { job(); } catch (const Interrupted&) {
    // The router is closing.
} catch (const std::exception& failure) {
    log_.write(LogLevel::error, "the hierarchy cannot be revised for the speed files",
               {{"cause", failure.what()}});
    std::unique_lock lock{mutex_};
    changed_.wait_for(lock, std::chrono::seconds{10}, [&] { return shutdown_.is_cancelled(); });
    is_due = true;
}

void LiveRoads::follow_speeds() {
    while (true) {
        std::unique_lock lock{mutex_};
        changed_.wait(lock, [&] { return shutdown_.is_cancelled() || has_new_speeds_; });
        if (shutdown_.is_cancelled()) return;
        lock.unlock();
        run_in_background(has_new_speeds_, [&] {
            const auto began = Deadline::Clock::now();
            apply_live_speeds(shutdown_);
            trim_heap();
            log_.write(LogLevel::info, "new speeds are in use",
                       {{"dataset", stored_->dataset().folder().native()},
                        {"seconds", std::chrono::duration<double>{Deadline::Clock::now() - began}.count()}});
        });
    }
}

/// It rests as long as it has worked, or longer if requests want more hierarchies than are kept, so that a
/// stream of closures does not starve the requests.
void LiveRoads::follow_works() {
    for (Deadline::Clock::duration rest{};;) {
        std::unique_lock lock{mutex_};
        changed_.wait_for(lock, std::exchange(rest, {}), [&] { return shutdown_.is_cancelled(); });
        changed_.wait_for(lock, std::chrono::milliseconds{200},
                          [&] { return shutdown_.is_cancelled() || has_new_works_; });
        if (shutdown_.is_cancelled()) return;
        const bool is_new = std::exchange(has_new_works_, false);
        std::shared_ptr<const RoadState> now = state_;
        lock.unlock();
        run_in_background(has_new_works_, [&] {
            auto lagging = is_new ? now->lagging_now() : now->most_used_lagging();
            if (!lagging) return;
            const auto began = Deadline::Clock::now();
            const bool is_full = catch_up(*now, *lagging, shutdown_);
            rest = (Deadline::Clock::now() - began) * (is_full ? 8 : 1);
            lagging.reset();
            now.reset();
            trim_heap();
        });
    }
}

}  // namespace sidestep
