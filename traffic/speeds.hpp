#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "core/dataset/dataset.hpp"
#include "traffic/speed_rows.hpp"

namespace sidestep {

/// Counts how the rows of a traffic file matched the map.
struct SpeedsReport {
    std::uint64_t rows = 0;
    /// Directed segments whose speed was set, closed ones included.
    std::uint64_t segments = 0;
    std::uint64_t closed_segments = 0;
    /// Rows whose nodes do not follow each other on a road, in a direction that is open.
    std::uint64_t unmatched_rows = 0;
    /// The first few unmatched rows.
    std::vector<SpeedRow> unmatched_examples;
    std::vector<std::filesystem::path> files;

    /// Formats the report as a few lines for the console.
    std::string to_text() const;
};

/// The costs that a traffic file sets, and the report on its rows.
struct AppliedSpeeds {
    /// For each time metric.
    std::vector<MetricWeights> weights;
    SpeedsReport report;
};

/// Applies traffic files to `extracted` (`Dataset::open_extracted`), on top of `calibrated`, which is empty
/// or has the weights of each time metric. If several rows name one segment, the last counts. Throws `Error`,
/// naming the line, for a row that cannot be read.
AppliedSpeeds read_speeds(std::span<const std::filesystem::path> files, const Dataset& extracted,
                          std::vector<MetricWeights> calibrated = {});
inline AppliedSpeeds read_speeds(const std::filesystem::path& file, const Dataset& extracted) {
    return read_speeds({&file, 1}, extracted);
}

}  // namespace sidestep
