#include "router/live/speed_file_reader.hpp"

#include <utility>

#include "base/util/error.hpp"
#include "base/util/text_file.hpp"

namespace sidestep {
namespace {

constexpr std::chrono::milliseconds longest_settling{400};
/// A writer that keeps the file open is taken to be done after this.
constexpr std::chrono::seconds longest_pause_of_writer{30};

}  // namespace

SpeedFileReader::SpeedFileReader(std::filesystem::path path) : path_{std::move(path)}, writers_{path_} {
    writers_.has_writer();
}

std::optional<SpeedFileReader::Version> SpeedFileReader::poll() {
    const Time now = Time::clock::now();
    const bool has_writer = writers_.has_writer();
    const std::string stamp = file_stamp(path_);
    if (seen_stamp_ == read_stamp_) changing_since_ = now;
    if (std::exchange(seen_stamp_, stamp) != stamp) {
        changed_at_ = now;
        failed_at_ = {};
        if (now - changing_since_ < longest_settling) return std::nullopt;
    }
    const bool has_finished = unfinished_ && (!has_writer || now - changed_at_ > longest_pause_of_writer);
    if ((stamp == read_stamp_ && !has_finished) || now - failed_at_ < std::chrono::seconds{1})
        return std::nullopt;
    return read();
}

std::optional<SpeedFileReader::Version> SpeedFileReader::read() {
    const Time now = failed_at_ = Time::clock::now();
    const std::string stamp = file_stamp(path_);
    Version version{read_text_file(path_), time_of_writing(path_)};
    failed_at_ = {};
    // In this order, so that a writer who ends between the two is seen by one of them.
    const bool has_writer = writers_.has_writer();
    if (file_stamp(path_) != stamp) return std::nullopt;
    if (std::exchange(seen_stamp_, stamp) != stamp) changed_at_ = now;
    read_stamp_ = stamp;

    // A download only grows. A writer that starts the text again never means to close the file.
    const bool is_rewritten =
        unfinished_ && !version.text.starts_with(*unfinished_) && version.text.ends_with('\n');
    version.is_finished = !has_writer || is_rewritten || now - changed_at_ > longest_pause_of_writer;
    unfinished_ = version.is_finished ? std::nullopt : std::optional{version.text};
    return version;
}

SpeedFileReader::Time time_of_writing(const std::filesystem::path& file) {
    return std::min(std::chrono::file_clock::to_sys(std::filesystem::last_write_time(file)),
                    std::chrono::system_clock::now());
}

}  // namespace sidestep
