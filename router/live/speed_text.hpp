#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include "router/live/live_roads.hpp"
#include "router/weights/traffic/speed_rows.hpp"

namespace sidestep {

/// One version of a speed file.
struct SpeedText {
    /// Throws `Error` if the text cannot be read.
    SpeedText(std::string whole, const std::string& name)
        : text{std::move(whole)}, file{SpeedFile::parse(text, name)} {}

    /// A last line with no line break is ordinary. It is suspect only in a file that had one, and has since
    /// lost rows or a part of a row.
    bool seems_cut_short_of(const SpeedText& earlier) const;

    std::string text;
    SpeedFile file;
};

/// The rows of `file`, and then the closures of `more`.
SpeedFile with_closures_of(SpeedFile file, const SpeedFile& more);

/// A file's rows for a `LiveRoads`, and when the first of its live speeds ends.
struct SortedRows {
    FileRows rows;
    UtcTime expiry = UtcTime::max();
};

/// Divides matched rows into works and live speeds.
SortedRows sort_rows(std::span<const RoadSpeed> matched, UtcTime now);

}  // namespace sidestep
