#pragma once

#include <string>
#include <vector>

#include "router/weights/traffic/matching.hpp"

namespace sidestep {

/// What traffic files set in a dataset.
struct SpeedsReport {
    /// Directed segments whose speed was set, closed ones included.
    std::uint64_t segments = 0;
    std::uint64_t closed_segments = 0;
    /// The rows that hold only at times, whose segments are not counted.
    std::uint64_t dated_rows = 0;
    std::vector<MatchReport> files;

    /// Formats the report as a few lines for the console.
    std::string to_text() const;
};

/// What a dataset stores for its traffic files, and the report on their rows.
struct AppliedSpeeds {
    /// For each time metric.
    std::vector<MetricWeights> weights;
    StoredTraffic stored;
    SpeedsReport report;
};

/// Applies traffic files to `extracted` (`Dataset::open_extracted`), on top of `calibrated`, which is empty
/// or has the weights of each time metric. If several rows with no times name one segment, the last counts.
AppliedSpeeds apply_speeds(std::span<const SpeedFile> files, const Dataset& extracted,
                           std::vector<MetricWeights> calibrated = {});

}  // namespace sidestep
