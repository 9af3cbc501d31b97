#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include "router/live/speed_file_reader.hpp"

namespace sidestep {

/// What a server keeps of a speed file for its next start, or for a new replica.
struct LastGoodCopy {
    /// Nullopt if `folder` has none for the speed file.
    static std::optional<LastGoodCopy> read(const std::filesystem::path& folder,
                                            const std::filesystem::path& file);
    /// Throws if it cannot be written.
    void write(const std::filesystem::path& folder, const std::filesystem::path& file) const;

    std::string text;
    SpeedFileReader::Time written;
    /// The age at which its speeds lapse, if the file has shown itself to be a feed. Otherwise 0.
    std::chrono::seconds max_age{};
};

}  // namespace sidestep
