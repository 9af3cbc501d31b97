#pragma once

#include <atomic>
#include <condition_variable>
#include <mutex>
#include <thread>

#include "base/io/log.hpp"
#include "router/live/lifted_traffic.hpp"
#include "router/live/road_state.hpp"

namespace sidestep {

/// What one speed file sets on a dataset. Both lists are sorted by node.
struct FileRows {
    /// Closures, and rows with times.
    std::vector<RoadSpeed> works;
    std::vector<RoadSpeed> live_speeds;
};

/// A dataset whose roads change while it answers requests. Closures and dated rows count at once, and one
/// thread then revises the hierarchy for them. Live speeds count when another thread has done the same for
/// them. See "Roads that change" in docs/design.md.
class LiveRoads {
public:
    LiveRoads(const Dataset& dataset, const EngineOptions& options, Log log = Log::silent());
    ~LiveRoads();

    /// With the dataset's own traffic, except its dated rows.
    const std::shared_ptr<const Engine>& stored() const { return stored_; }
    const LiftedTraffic& lifted() const { return lifted_; }
    /// Null if the dataset has neither speed files nor dated rows.
    std::shared_ptr<const RoadState> state() const;

    /// `file` is a position in `EngineOptions::speed_files`. Threads may call it for different files.
    void set_rows(std::size_t file, FileRows rows);
    /// Revises the hierarchy for the rows so far on the caller's thread, and leaves later ones to the
    /// threads.
    void start(const Deadline& deadline);
    /// As `Engine::prepare_presets`, for each present and future hierarchy.
    void prepare_presets(const Deadline& deadline);

private:
    using Rows = std::shared_ptr<const std::vector<RoadSpeed>>;

    void publish_works();
    /// Replaces the state with one whose hierarchies `change(RoadState::BySpeeds&)` has altered.
    void publish(const auto& change);
    void apply_live_speeds(const Deadline& deadline);
    std::shared_ptr<const Engine> revised_for_speeds(const TrafficLayers& layers, const Deadline& deadline);
    std::shared_ptr<const Engine> revised_for_works(const Engine& open, const Engine& lagging,
                                                    const Deadline& deadline) const;
    bool catch_up(const RoadState& state, const RoadState::Lagging& lagging, const Deadline& deadline);
    void follow_speeds();
    void follow_works();
    void run_in_background(bool& is_due, const auto& job);

    const Log log_;
    const std::shared_ptr<const Engine> stored_;
    const LiftedTraffic lifted_;
    const bool can_change_;
    std::atomic<bool> has_presets_ = false;

    /// Held while the closures of all files are merged, which must not hold up requests.
    std::mutex works_mutex_;
    std::vector<std::vector<RoadSpeed>> works_;

    mutable std::mutex mutex_;
    std::condition_variable changed_;
    std::shared_ptr<const RoadState> state_;
    std::vector<Rows> live_speeds_;
    bool has_new_speeds_ = false;
    bool has_new_works_ = false;

    /// The revisions on which the live one lies, each made from the one before. Only the thread for speeds
    /// uses them.
    std::vector<std::shared_ptr<const Engine>> speed_levels_;
    /// For each of `RoadState::BySpeeds`, the rows for which its `with_works` were made.
    std::array<std::weak_ptr<const RoadWorks>, 2> revised_works_;

    Deadline shutdown_;
    std::thread speeds_thread_;
    std::thread works_thread_;
};

}  // namespace sidestep
