#pragma once

#include <chrono>
#include <filesystem>
#include <optional>
#include <string>

#include "base/util/file_watch.hpp"

namespace sidestep {

/// Reads a file each time that it has changed, and tells whether its writer is done with it.
class SpeedFileReader {
public:
    using Time = std::chrono::system_clock::time_point;

    struct Version {
        std::string text;
        Time written;
        bool is_finished;
    };

    explicit SpeedFileReader(std::filesystem::path path);

    /// Call it several times a second. It gives a new text once that has stayed the same for two calls, or
    /// has kept changing for a while. Throws `Error` if the file cannot be read, and then tries again a
    /// second later.
    std::optional<Version> poll();
    /// As `poll`, with no wait.
    std::optional<Version> read();
    /// Makes `poll` give the present text again.
    void forget() { read_stamp_.clear(); }

private:
    const std::filesystem::path path_;
    WriterWatch writers_;
    /// The file's stamp when it was last read, and last looked at.
    std::string read_stamp_;
    std::string seen_stamp_;
    /// When those two began to differ, and when the second last changed.
    Time changing_since_;
    Time changed_at_;
    Time failed_at_;
    /// The last text, if its writer had the file open.
    std::optional<std::string> unfinished_;
};

/// When a file was last written, but no later than now.
SpeedFileReader::Time time_of_writing(const std::filesystem::path& file);

}  // namespace sidestep
