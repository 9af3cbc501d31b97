#include "router/live/speed_feed.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <fstream>
#include <random>

#include "base/util/error.hpp"
#include "base/util/text_file.hpp"

namespace sidestep {
namespace {

using namespace std::chrono_literals;
namespace fs = std::filesystem;

std::chrono::system_clock::time_point time_of_writing(const fs::path& file) {
    return std::min(std::chrono::file_clock::to_sys(fs::last_write_time(file)),
                    std::chrono::system_clock::now());
}

}  // namespace

SpeedFeed::SpeedFeed(fs::path path, std::string name, std::size_t number, SpeedFileOptions options)
    : path_{std::move(path)}, name_{std::move(name)}, number_{number}, options_{std::move(options)} {
    // A writer that begins while the maps load must be known.
    if (options_.follows) writers_.emplace(path_).has_writer();
}

SpeedFeed::~SpeedFeed() {
    {
        const std::lock_guard lock{update_mutex_};
        is_stopping_ = true;
    }
    stopping_.notify_all();
    if (thread_.joinable()) thread_.join();
}

void SpeedFeed::attach(std::span<const std::shared_ptr<LiveRoads>> datasets) {
    const std::lock_guard lock{update_mutex_};
    {
        const std::lock_guard status_lock{status_mutex_};
        for (const auto& dataset : datasets) attached_.push_back({dataset});
    }
    const Datasets added{datasets.begin(), datasets.end()};
    if (!has_started_) return read_at_start(added);
    if (good_) give_rows(added, match(good_->file, added));
    // A text that missed the old maps may fit the new.
    if (!error_.empty()) read_stamp_.clear();
}

std::optional<SpeedFileStatus> SpeedFeed::status_in(const LiveRoads& dataset) const {
    const std::lock_guard lock{status_mutex_};
    for (const auto& [known, report] : attached_)
        if (known.lock().get() == &dataset) {
            SpeedFileStatus status{.name = name_,
                                   .rows = report.rows,
                                   .matched_rows = report.rows - report.unmatched_rows,
                                   .remarks = report.remarks(),
                                   .has_lapsed = has_lapsed_,
                                   .error = error_};
            if (written_) status.age = std::chrono::duration<double>{Time::clock::now() - *written_}.count();
            return status;
        }
    return std::nullopt;
}

SpeedFeed::Datasets SpeedFeed::living_datasets() {
    Datasets living;
    const std::lock_guard lock{status_mutex_};
    std::erase_if(attached_, [](const Attached& one) { return one.dataset.expired(); });
    for (const Attached& one : attached_)
        if (auto dataset = one.dataset.lock()) living.push_back(std::move(dataset));
    return living;
}

std::vector<MatchedSpeeds> SpeedFeed::match(const SpeedFile& file, const Datasets& datasets) const {
    std::vector<MatchedSpeeds> matched;
    for (const auto& dataset : datasets) {
        const Engine& engine = *dataset->stored();
        const std::size_t source = 1 + engine.dataset().traffic().files.size() + number_;
        matched.push_back(match_speeds(file, source, engine.dataset(), engine.road_index()));
    }
    return matched;
}

void SpeedFeed::give_rows(const Datasets& datasets, std::vector<MatchedSpeeds> matched) {
    const UtcTime now = present_time();
    for (std::size_t at = 0; at < datasets.size(); ++at) {
        auto [rows, expiry] = sort_rows(matched[at].rows, now);
        if (has_lapsed_) rows.live_speeds = {};
        // Each expiry revises the hierarchy, so those that follow closely are taken together.
        expiry_ = std::min(expiry_, std::max<UtcTime>(expiry, now + 10s));
        datasets[at]->set_rows(number_, std::move(rows));
        const std::lock_guard lock{status_mutex_};
        for (Attached& one : attached_)
            if (one.dataset.lock() == datasets[at]) one.report = matched[at].report;
    }
}

/// Makes `text` the one in use, or throws `Error` and changes nothing.
void SpeedFeed::take(std::string text, Time written, const Datasets& datasets) {
    SpeedText next = SpeedText::parse(std::move(text), path_.string(), good_ ? &*good_ : nullptr);
    std::vector<MatchedSpeeds> matched = match(next.file, datasets);
    const auto best = std::ranges::min_element(
        matched, {}, [](const MatchedSpeeds& one) { return one.report.unmatched_rows; });
    if (best == matched.end()) return;
    const MatchReport report = best->report;
    report.refuse_if_it_misses();

    const bool is_too_old = options_.max_age > 0s && Time::clock::now() - written > *options_.max_age;
    {
        const std::lock_guard lock{status_mutex_};
        written_ = written;
        has_lapsed_ = is_too_old;
    }
    good_ = std::move(next);
    expiry_ = UtcTime::max();
    give_rows(datasets, std::move(matched));

    std::string remarks = report.remarks();
    std::ranges::replace(remarks, '\n', ' ');
    options_.log.write(
        is_too_old || report.unmatched_rows > 0 ? LogLevel::warning : LogLevel::info,
        is_too_old ? "read a speed file, whose speeds have lapsed" : "read a speed file",
        {{"file", path_.native()},
         {"rows", report.rows},
         {"matched", report.rows - report.unmatched_rows},
         {"age", std::round(std::chrono::duration<double>{Time::clock::now() - written}.count())}});
    if (!remarks.empty() && report.remarks() != std::exchange(logged_remarks_, report.remarks()))
        options_.log.write(LogLevel::warning, remarks);
}

void SpeedFeed::read_at_start(const Datasets& datasets) {
    if (!options_.follows) {
        take(read_text_file(path_), Time::clock::now(), datasets);
        has_started_ = true;
        return;
    }
    std::optional<Time> copied;
    try {
        good_ = SpeedText::parse(read_text_file(copy_path()), path_.string(), nullptr);
        copied = time_of_writing(copy_path());
    } catch (const std::exception&) {
        good_.reset();
    }
    try {
        if (writers_->has_writer()) throw Error{"{} is still being written", path_.string()};
        read_stamp_ = file_stamp(path_);
        std::string text = read_text_file(path_);
        take(std::move(text), time_of_writing(path_), datasets);
        save_copy();
    } catch (const std::runtime_error& failure) {
        try {
            if (copied) take(std::exchange(good_, std::nullopt).value().text, *copied, datasets);
        } catch (const Error&) {
            // The copy is of a file for another map.
        }
        set_error(failure.what());
    }
    has_started_ = true;
    thread_ = std::thread{&SpeedFeed::follow, this};
}

void SpeedFeed::take_change(std::string text) {
    const Time now = Time::clock::now();
    const Time::duration gap = now - written_.value_or(now);
    if (good_ && text == good_->text && !has_lapsed_) {
        const std::lock_guard lock{status_mutex_};
        written_ = now;
    } else {
        take(std::move(text), now, living_datasets());
    }
    // The first gap began before this feed did.
    if (++changes_ > 1) longest_gap_ = std::max(longest_gap_, gap);
    set_error("");
    save_copy();
}

void SpeedFeed::set_error(const std::string& error) {
    if (!error.empty() && error != error_)
        options_.log.write(LogLevel::error,
                           good_ ? "speed file refused, so its previous rows stay"
                                 : "speed file refused, so it has no effect",
                           {{"cause", error}});
    const std::lock_guard lock{status_mutex_};
    error_ = error;
}

fs::path SpeedFeed::copy_path() const {
    if (options_.copies_folder.empty()) return {};
    return options_.copies_folder /
           fmt::format("{:016x}", fs::hash_value(fs::absolute(path_).lexically_normal()));
}

void SpeedFeed::save_copy() try {
    if (options_.copies_folder.empty() || !good_ || !written_) return;
    // Replicas may share the folder, and have the same process id.
    const fs::path partial = fmt::format("{}.{:x}.partial", copy_path().native(), std::random_device{}());
    fs::create_directories(options_.copies_folder);
    if (!(std::ofstream{partial, std::ios::binary} << good_->text << std::flush)) {
        fs::remove(partial);
        throw Error{"cannot write {}", partial.string()};
    }
    fs::last_write_time(partial, std::chrono::file_clock::from_sys(*written_));
    fs::rename(partial, copy_path());
} catch (const std::runtime_error& failure) {
    if (!std::exchange(has_warned_of_copy_, true))
        options_.log.write(
            LogLevel::warning,
            "no copy of the speed file is kept, so its rows are lost if it is bad at the next start; "
            "name a writable --data-dir",
            {{"cause", failure.what()}});
}

void SpeedFeed::lapse_if_due() {
    // A file that has changed a few times is a feed. Its own rhythm tells when it has stopped.
    constexpr std::size_t changes_of_a_feed = 3;
    if (!good_ || !written_ || has_lapsed_) return;
    const std::chrono::duration<double> max_age = options_.max_age.value_or(
        changes_ < changes_of_a_feed ? 0s : std::max<Time::duration>(1h, 3 * longest_gap_));
    if (max_age > 0s && Time::clock::now() - *written_ > max_age) {
        options_.log.write(LogLevel::warning, "the speeds of a file have lapsed, and its closures stay",
                           {{"file", path_.native()}, {"age", std::round(max_age.count())}});
        const std::lock_guard lock{status_mutex_};
        has_lapsed_ = true;
    } else if (present_time() < expiry_) {
        return;
    }
    expiry_ = UtcTime::max();
    const Datasets datasets = living_datasets();
    give_rows(datasets, match(good_->file, datasets));
}

/// A new text is read once it has stayed the same for two polls, or has kept changing for a while. While its
/// writer has it open, it counts only if it adds whole lines, or has long stayed the same.
void SpeedFeed::poll() {
    constexpr auto longest_settling = 400ms;
    constexpr auto longest_pause_of_writer = 30s;
    const Time now = Time::clock::now();
    const bool has_writer = writers_->has_writer();
    const std::string stamp = file_stamp(path_);
    if (seen_stamp_ == read_stamp_) changing_since_ = now;
    if (std::exchange(seen_stamp_, stamp) != stamp) seen_at_ = now;
    if (stamp == read_stamp_ || (seen_at_ == now && now - changing_since_ < longest_settling)) return;

    const bool may_be_unfinished = has_writer && now - seen_at_ < longest_pause_of_writer;
    if (may_be_unfinished && stamp == unfinished_stamp_) return;
    try {
        std::string text = read_text_file(path_);
        if (file_stamp(path_) != stamp) return;
        if (may_be_unfinished && !(good_ && text.starts_with(good_->text) && text.ends_with('\n'))) {
            unfinished_stamp_ = stamp;
            return;
        }
        read_stamp_ = stamp;
        take_change(std::move(text));
    } catch (const std::exception& failure) {
        read_stamp_ = stamp;
        set_error(failure.what());
    }
}

void SpeedFeed::follow() {
    std::unique_lock lock{update_mutex_};
    while (!stopping_.wait_for(lock, 50ms, [&] { return is_stopping_; })) try {
            poll();
            lapse_if_due();
        } catch (const std::exception& failure) {
            set_error(failure.what());
        }
}

}  // namespace sidestep
