#pragma once

#include <condition_variable>
#include <mutex>
#include <thread>

#include "base/util/file_watch.hpp"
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
    using Time = std::chrono::system_clock::time_point;
    using Datasets = std::vector<std::shared_ptr<LiveRoads>>;

    struct Attached {
        std::weak_ptr<LiveRoads> dataset;
        MatchReport report;
    };

    Datasets living_datasets();
    std::vector<MatchedSpeeds> match(const SpeedFile& file, const Datasets& datasets) const;
    void give_rows(const Datasets& datasets, std::vector<MatchedSpeeds> matched);
    void read_at_start(const Datasets& datasets);
    void take(std::string text, Time written, const Datasets& datasets);
    void take_change(std::string text);
    void set_error(const std::string& error);
    std::filesystem::path copy_path() const;
    void save_copy();
    void lapse_if_due();
    void poll();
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
    std::optional<WriterWatch> writers_;
    /// The file's stamp when it was last read and last looked at, and since when those have differed.
    std::string read_stamp_;
    std::string seen_stamp_;
    /// The last stamp that was read, and found to be half written.
    std::string unfinished_stamp_;
    Time changing_since_;
    Time seen_at_;
    /// How often the text has changed, and the longest wait for that.
    std::size_t changes_ = 0;
    Time::duration longest_gap_{};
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
