#pragma once

#include <limits>
#include <string_view>
#include <vector>

#include "core/graph/ids.hpp"

namespace sidestep {

/// A row of a traffic file: the speed from one OSM node to its neighbour, or along an OSM way.
struct SpeedRow {
    /// In a row for a way, `from` is its id and `to` is one of these, which no node has.
    static constexpr OsmId both_ways = std::numeric_limits<OsmId>::min();
    static constexpr OsmId forwards = both_ways + 1;
    static constexpr OsmId backwards = both_ways + 2;

    static constexpr double max_kmh = 1000;

    bool names_way() const { return to <= backwards; }

    OsmId from;
    OsmId to;
    /// The speed in km/h. A speed of 0 closes the segment.
    float speed;
    std::uint32_t line;
    /// The position of its file among several.
    std::uint32_t file = 0;
};

/// Reads a traffic file as programs and spreadsheets write it; see docs/traffic.md. Throws `Error`, with
/// `file_name` and the line, for a row that cannot be read.
std::vector<SpeedRow> parse_speed_rows(std::string_view text, std::string_view file_name);

}  // namespace sidestep
