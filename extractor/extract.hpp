#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <vector>

#include "core/dataset.hpp"
#include "core/progress.hpp"

namespace sidestep {

struct ExtractOptions {
    /// OpenStreetMap data as PBF or XML, plain or compressed with gzip or bzip2.
    std::filesystem::path map;
    /// A built-in profile's name, or the path of a TOML file.
    std::string profile = "car";
    /// GeoJSON polygons that become labels. Empty for none.
    std::filesystem::path zones;
    /// Keeps node locations in a scratch file in the dataset's folder, not in memory.
    bool locations_on_disk = false;
};

/// Something in the map that could not be understood, such as `maxheight=low`, and was passed over.
struct UnreadValue {
    std::string key;
    std::string value;
    std::uint64_t count = 0;
    /// One object that has it: "way 123".
    std::string example;
};

struct ExtractionReport {
    std::uint64_t ways = 0;
    std::uint64_t roads = 0;
    std::uint64_t junctions = 0;
    std::uint64_t turns = 0;
    double kilometres = 0;
    std::uint64_t restrictions = 0;
    /// Restrictions whose members are missing or do not join up.
    std::uint64_t broken_restrictions = 0;
    /// Those again, by their fault, which is the `value`. Most frequent first.
    std::vector<UnreadValue> restriction_faults;
    /// Nodes that roads refer to and the file lacks. Roads are cut there.
    std::uint64_t missing_nodes = 0;
    /// Most frequent first.
    std::vector<UnreadValue> unread;

    /// A few lines for people, with the first `most_unread` of the unread values.
    std::string to_text(std::size_t most_unread = 10) const;
};

/// Reads a map and writes its labelled turn graph. The bytes are the same for any number of threads, which
/// `tbb::global_control` bounds. Throws `Error` for a file that cannot be read or has no roads.
ExtractionReport extract_dataset(const DatasetWriter& writer, const ExtractOptions& options,
                                 Progress& progress = Progress::silent());

/// What `Catalog::source_fingerprint` would be after extracting now. Quick for a map of any size.
std::string source_fingerprint(const ExtractOptions& options);

}  // namespace sidestep
