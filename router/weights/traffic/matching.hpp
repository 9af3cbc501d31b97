#pragma once

#include <string>
#include <vector>

#include "dataset/dataset.hpp"
#include "router/weights/traffic/road_index.hpp"
#include "router/weights/traffic/speed_rows.hpp"

namespace sidestep {

/// Counts how the rows of a traffic file matched a map.
struct MatchReport {
    bool misses_map() const { return rows > 0 && unmatched_rows == rows; }
    /// Throws `Error` if `misses_map()`.
    void refuse_if_it_misses() const;
    /// Lines on the rows and columns that have no effect, if there are any.
    std::string remarks() const;

    std::string name;
    std::uint64_t rows = 0;
    /// Rows whose nodes do not follow each other on a road, in a direction that is open.
    std::uint64_t unmatched_rows = 0;
    /// The first few unmatched rows.
    std::vector<SpeedRow> unmatched_examples;
    std::vector<std::string> unused_columns;
};

/// A traffic file's rows on the nodes of one graph.
struct MatchedSpeeds {
    /// Sorted by node, and then by line.
    std::vector<RoadSpeed> rows;
    MatchReport report;
};

/// Throws `Error` if the file names ways, and the dataset is too old to know them.
MatchedSpeeds match_speeds(const SpeedFile& file, std::size_t source, const Dataset& dataset,
                           const RoadIndex& roads);

/// Merges `more` into `rows`. Both are sorted by node, and a node's rows from `more` come last.
void merge_rows(std::vector<RoadSpeed>& rows, std::span<const RoadSpeed> more);

}  // namespace sidestep
