#pragma once

#include <condition_variable>
#include <mutex>
#include <thread>

#include "router/live/speed_file_reader.hpp"
#include "router/live/speed_file_status.hpp"
#include "router/live/speed_text.hpp"
#include "router/weights/traffic/matching.hpp"

namespace sidestep {

/// Gives one speed file's rows to datasets, and follows its changes on a thread of its own, so that no file
/// waits for another. It can outlive the datasets, and so keeps its last good rows through a reload.
class SpeedFeed {
public:
    /// `name` is for the status, and `number` is the file's position in `EngineOptions::speed_files`.
    SpeedFeed(std::filesystem::path path, std::string name, std::size_t number, SpeedFileOptions options);
    ~SpeedFeed();

    /// Gives the datasets its rows, now and for as long as they live. Unless it follows the file, it throws
    /// `Error` for one that is refused.
    void attach(std::span<const std::shared_ptr<LiveRoads>> datasets);
    /// Nullopt for a dataset that is not attached.
    std::optional<SpeedFileStatus> status_in(const LiveRoads& dataset) const;

private:
    using Time = SpeedFileReader::Time;
    using Datasets = std::vector<std::shared_ptr<LiveRoads>>;

    struct Attached {
        std::weak_ptr<LiveRoads> dataset;
        MatchReport report;
    };

    Datasets living_datasets();
    std::vector<MatchedSpeeds> match(const SpeedFile& file, const Datasets& datasets) const;
    void give_rows(const Datasets& datasets, std::vector<MatchedSpeeds> matched);
    void use(SpeedText next, Time written, const Datasets& datasets);
    void add_closures_of(const std::string& unfinished, const Datasets& datasets);
    void take(SpeedFileReader::Version version, const Datasets& datasets);
    void read_at_start(const Datasets& datasets);
    void set_error(const std::string& error);
    void save_copy();
    bool is_too_old(Time written) const;
    void lapse_if_due();
    void follow();

    const std::filesystem::path path_;
    const std::string name_;
    const std::size_t number_;
    const SpeedFileOptions options_;

    /// Held while the rows are read and given out. It guards the members up to the next mutex.
    std::mutex update_mutex_;
    std::condition_variable stopping_;
    bool is_stopping_ = false;
    bool has_started_ = false;
    std::optional<SpeedText> good_;
    /// The rows in use, if they are those of `good_` and the closures of an unfinished text.
    std::optional<SpeedFile> widened_;
    std::optional<SpeedFileReader> reader_;
    /// How often the file has changed, and the age at which its speeds lapse by default, or 0.
    std::size_t changes_ = 0;
    Time::duration longest_gap_{};
    std::chrono::seconds own_max_age_{};
    UtcTime expiry_ = UtcTime::max();
    std::string logged_remarks_;
    bool has_warned_of_copy_ = false;

    /// The rest is written under both mutexes, and may be read under either.
    mutable std::mutex status_mutex_;
    std::vector<Attached> attached_;
    std::optional<Time> written_;
    bool has_lapsed_ = false;
    std::string error_;

    std::thread thread_;
};

}  // namespace sidestep
