#pragma once

#include <filesystem>
#include <limits>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "base/time/moment.hpp"
#include "dataset/graph/ids.hpp"

namespace sidestep {

/// When a row holds. A time with no offset is local to the row's road.
struct Validity {
    std::optional<StatedTime> from;
    std::optional<StatedTime> until;
};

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
    /// The row's line in its file. Of two rows with no times for one segment, the later counts.
    std::uint32_t line;
    /// A position in `SpeedFile::validities`.
    std::uint32_t validity = 0;
};

/// A parsed traffic file.
struct SpeedFile {
    std::string name;
    /// In the file's order. A line for both directions between two nodes gives two rows.
    std::vector<SpeedRow> rows;
    /// The first has no times.
    std::vector<Validity> validities{{}};
    std::vector<std::string> unused_columns;

    /// The name in `datasource_names`: the file's, with no folder or extension.
    std::string source_name() const { return std::filesystem::path{name}.stem(); }

    /// Reads the text as programs and spreadsheets write it; see docs/traffic.md. Throws `Error`, with `name`
    /// and the line, unless it is a table of speeds whose every row can be read.
    static SpeedFile parse(std::string_view text, std::string name);
};

std::vector<SpeedFile> read_speed_files(std::span<const std::filesystem::path> paths);

}  // namespace sidestep
