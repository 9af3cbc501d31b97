#include "router/live/speed_feed.hpp"

#include <algorithm>
#include <cmath>

#include "base/util/error.hpp"
#include "base/util/text_file.hpp"
#include "router/live/last_good_copy.hpp"

namespace sidestep {

using namespace std::chrono_literals;

SpeedFeed::SpeedFeed(std::filesystem::path path, std::string name, std::size_t number,
                     SpeedFileOptions options)
    : path_{std::move(path)}, name_{std::move(name)}, number_{number}, options_{std::move(options)} {
    // A writer that begins while the maps load must be known.
    if (options_.follows) reader_.emplace(path_);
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
    if (good_ || widened_) give_rows(added, match(widened_ ? *widened_ : good_->file, added));
    // A text that missed the old maps may fit the new.
    if (reader_ && !error_.empty()) reader_->forget();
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

/// Makes `next` the text in use, or throws `Error` and changes nothing.
void SpeedFeed::use(SpeedText next, Time written, const Datasets& datasets) {
    std::vector<MatchedSpeeds> matched = match(next.file, datasets);
    const auto best = std::ranges::min_element(
        matched, {}, [](const MatchedSpeeds& one) { return one.report.unmatched_rows; });
    if (best == matched.end()) return;
    const MatchReport report = best->report;
    report.refuse_if_it_misses();
    {
        const std::lock_guard lock{status_mutex_};
        written_ = written;
        has_lapsed_ = is_too_old(written);
    }
    good_ = std::move(next);
    widened_.reset();
    expiry_ = UtcTime::max();
    give_rows(datasets, std::move(matched));

    options_.log.write(
        has_lapsed_ ? LogLevel::warning : LogLevel::info,
        has_lapsed_ ? "read a speed file, whose speeds have lapsed" : "read a speed file",
        {{"file", path_.native()},
         {"rows", report.rows},
         {"matched", report.rows - report.unmatched_rows},
         {"age", std::round(std::chrono::duration<double>{Time::clock::now() - written}.count())}});
    std::string remarks = report.remarks();
    std::ranges::replace(remarks, '\n', ' ');
    if (std::exchange(logged_remarks_, remarks) != remarks && !remarks.empty())
        options_.log.write(LogLevel::warning, remarks);
}

/// A text that may be half written lifts nothing, but what it closes is closed.
void SpeedFeed::add_closures_of(const std::string& unfinished, const Datasets& datasets) try {
    const SpeedFile more = SpeedFile::parse(unfinished, path_.string());
    widened_ = with_closures_of(good_ ? good_->file : SpeedFile{path_}, more);
    give_rows(datasets, match(*widened_, datasets));
} catch (const Error&) {
    // What is wrong with the text is reported once it is whole.
    return;
}

void SpeedFeed::take(SpeedFileReader::Version version, const Datasets& datasets) {
    // A file that has changed a few times is a feed, whose own rhythm tells when it has stopped.
    constexpr std::size_t changes_of_a_feed = 3;
    const bool is_same = good_ && version.text == good_->text;
    if (!version.is_finished && !is_same)
        return add_closures_of(version.text.substr(0, version.text.rfind('\n') + 1), datasets);
    SpeedText next{std::move(version.text), path_.string()};
    if (good_ && next.seems_cut_short_of(*good_)) {
        add_closures_of(next.text, datasets);
        throw Error{
            "{} has become shorter and ends in the middle of a line, as if half written. If it is whole, end "
            "it with a line break",
            path_.string()};
    }
    // A new text may come with an old time, as from `cp -p`.
    const Time written = has_started_ && !is_same ? Time::clock::now() : version.written;
    const std::optional<Time> earlier = written_;
    use(std::move(next), has_started_ ? std::max(written, earlier.value_or(written)) : written, datasets);
    if (has_started_ && earlier && written > *earlier && ++changes_ > 1)
        longest_gap_ = std::max(longest_gap_, written - *earlier);
    if (changes_ >= changes_of_a_feed)
        own_max_age_ =
            std::max<std::chrono::seconds>(1h, std::chrono::ceil<std::chrono::seconds>(3 * longest_gap_));
    set_error("");
    save_copy();
}

void SpeedFeed::read_at_start(const Datasets& datasets) {
    if (!reader_) {
        use({read_text_file(path_), path_.string()}, Time::clock::now(), datasets);
        has_started_ = true;
        return;
    }
    try {
        if (auto copy = options_.copies_folder.empty() ? std::nullopt
                                                       : LastGoodCopy::read(options_.copies_folder, path_)) {
            own_max_age_ = copy->max_age;
            use({std::move(copy->text), path_.string()}, copy->written, datasets);
        }
    } catch (const std::runtime_error&) {
        // The copy is of a file for another map.
        own_max_age_ = {};
    }
    try {
        if (auto version = reader_->read()) take(*std::move(version), datasets);
    } catch (const std::runtime_error& failure) {
        set_error(failure.what());
    }
    has_started_ = true;
    thread_ = std::thread{&SpeedFeed::follow, this};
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

void SpeedFeed::save_copy() try {
    if (!options_.copies_folder.empty() && good_ && written_)
        LastGoodCopy{good_->text, *written_, own_max_age_}.write(options_.copies_folder, path_);
} catch (const std::runtime_error& failure) {
    if (!std::exchange(has_warned_of_copy_, true))
        options_.log.write(
            LogLevel::warning,
            "no copy of the speed file is kept, so its rows are lost if it is bad at the next start; "
            "name a writable --data-dir",
            {{"cause", failure.what()}});
}

bool SpeedFeed::is_too_old(Time written) const {
    const std::chrono::duration<double> max_age = options_.max_age.value_or(own_max_age_);
    return max_age > 0s && Time::clock::now() - written > max_age;
}

void SpeedFeed::lapse_if_due() {
    if (!good_ || !written_ || has_lapsed_) return;
    if (is_too_old(*written_)) {
        options_.log.write(LogLevel::warning, "the speeds of a file have lapsed, and its closures stay",
                           {{"file", path_.native()}});
        const std::lock_guard lock{status_mutex_};
        has_lapsed_ = true;
    } else if (present_time() < expiry_) {
        return;
    }
    expiry_ = UtcTime::max();
    const Datasets datasets = living_datasets();
    give_rows(datasets, match(widened_ ? *widened_ : good_->file, datasets));
}

void SpeedFeed::follow() {
    std::unique_lock lock{update_mutex_};
    while (!stopping_.wait_for(lock, 50ms, [&] { return is_stopping_; })) {
        try {
            lapse_if_due();
            if (auto version = reader_.value().poll()) take(*std::move(version), living_datasets());
        } catch (const std::exception& failure) {
            set_error(failure.what());
        }
    }
}

}  // namespace sidestep
