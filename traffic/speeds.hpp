#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "core/dataset/dataset.hpp"
#include "traffic/speed_rows.hpp"

namespace sidestep {

struct SpeedsReport {
    std::uint64_t rows = 0;
    /// Directed segments whose speed was set, closed ones included.
    std::uint64_t segments = 0;
    std::uint64_t closed_segments = 0;
    /// Rows whose nodes do not follow each other on a road, in a direction that is open.
    std::uint64_t unmatched_rows = 0;
    /// The first few of those.
    std::vector<SpeedRow> unmatched_examples;

    /// A few lines for people.
    std::string to_text() const;
};

struct Speeds {
    Traffic traffic;
    SpeedsReport report;
};

/// What a traffic file makes of `extracted`, a dataset at the map's own speeds (`Dataset::open_extracted`).
/// Of rows for one segment the last counts. Throws `Error`, naming the line, for one that cannot be read.
Speeds read_speeds(const std::filesystem::path& file, const Dataset& extracted);

}  // namespace sidestep
