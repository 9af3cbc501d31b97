#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include "router/live/live_roads.hpp"
#include "router/weights/traffic/speed_rows.hpp"

namespace sidestep {

/// One version of a speed file.
struct SpeedText {
    /// Throws `Error` if the text cannot be read, or seems to be cut short beside `earlier`, which may be
    /// null.
    static SpeedText parse(std::string text, const std::string& name, const SpeedText* earlier);

    std::string text;
    SpeedFile file;
};

/// A file's rows for a `LiveRoads`, and when the first of its live speeds ends.
struct SortedRows {
    FileRows rows;
    UtcTime expiry = UtcTime::max();
};

/// Divides matched rows into works and live speeds.
SortedRows sort_rows(std::span<const RoadSpeed> matched, UtcTime now);

}  // namespace sidestep
