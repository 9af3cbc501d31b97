#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "base/io/log.hpp"
#include "base/util/deadline.hpp"
#include "base/util/error.hpp"
#include "base/util/progress.hpp"
#include "dataset/graph/catalog.hpp"
#include "extractor/options.hpp"
#include "router/calibrate/calibrate.hpp"
#include "router/verify/verify.hpp"

namespace sidestep {

// Making datasets, and looking into them. Each function throws `Error` if it fails, and `UsageError` if what
// is asked for makes no sense. docs/cli.md describes the commands of the same names.

/// A dataset's catalog and sizes. `nodes` counts directed roads and their copies, and `points` the roads'
/// geometry.
struct DatasetInfo {
    std::filesystem::path folder;
    Catalog catalog;
    std::uint64_t checksum = 0;
    std::uint64_t bytes = 0;
    std::filesystem::file_time_type written_at;
    std::uint64_t roads = 0;
    std::uint64_t points = 0;
    std::uint64_t nodes = 0;
    std::uint64_t turns = 0;
    /// The metrics that have a hierarchy, and the size of the first one's. There are none before
    /// `contract_map`.
    std::vector<std::string> metrics;
    std::uint64_t arcs = 0;
    std::uint64_t core_nodes = 0;
    std::uint64_t traffic_segments = 0;
    /// The dated rows, counted once for each directed road that they name.
    std::uint64_t dated_speeds = 0;
    bool is_calibrated = false;
    /// Only from `inspect_dataset`: the share of the roads' length that has each label for the first vehicle,
    /// and that has a limit in each `Dimension`.
    std::vector<double> label_shares;
    std::vector<double> limit_shares;
};

DatasetInfo inspect_dataset(const std::filesystem::path& folder);

/// The input of `extract_map`, which turns an OSM file into a dataset's graph.
struct ExtractRequest {
    ExtractOptions options;
    /// The dataset's folder. If empty, it is NAME.sidestep in the current folder.
    std::filesystem::path output;
};

/// The folder that `extract_map` wrote, and its summary.
struct ExtractResult {
    std::filesystem::path folder;
    /// Lines of text on what the map has, and on what could not be read.
    std::string report;
};

ExtractResult extract_map(const ExtractRequest& request, Progress& progress = Progress::silent());

/// The input of `contract_map`. Traffic, calibration and metrics that are neither given nor cleared stay as
/// the dataset has them.
struct ContractRequest {
    std::filesystem::path dataset;
    std::optional<unsigned> degree_limit;
    /// Traffic files. Where two name the same segment, the later counts.
    std::vector<std::filesystem::path> speeds;
    bool clears_speeds = false;
    std::vector<std::string> metrics;
    std::filesystem::path calibration;
    bool clears_calibration = false;
    /// The dataset that this one will replace, if any, whose stored settings it takes. With `may_shrink`, the
    /// new map may be far smaller than that dataset's.
    std::filesystem::path replaced;
    bool may_shrink = false;
};

/// What `contract_map` did, and the finished dataset.
struct ContractResult {
    /// Lines of text on what the traffic files set, if there are any.
    std::string traffic_report;
    bool reused_order = false;
    DatasetInfo dataset;
};

ContractResult contract_map(const ContractRequest& request, Progress& progress = Progress::silent());

/// Learns real speeds for one of a dataset's vehicles. `read_traces` is called only after the dataset has
/// opened and the vehicle is found.
CalibrationResult learn_speeds(const std::filesystem::path& dataset, const std::string& vehicle,
                               const std::function<std::vector<Trace>()>& read_traces,
                               Progress& progress = Progress::silent());

/// Whether `text` parses as a calibration file, such as `learn_speeds` gives.
bool is_calibration(const std::string& text);

/// Checks a dataset's checksums and invariants, and then compares random requests with plain Dijkstra.
Verification verify_dataset(const std::filesystem::path& dataset, std::size_t queries, std::uint64_t seed,
                            Progress& progress = Progress::silent());

/// The TOML text of `car`, `truck`, `bicycle` or `foot`.
std::string_view builtin_profile(std::string_view name);

/// Maps and datasets to route on, and how to prepare the maps.
struct SourceOptions {
    std::vector<std::filesystem::path> paths;
    /// Each map gets a dataset for each of these profiles. An empty list means `car`.
    std::vector<std::string> profiles;
    std::filesystem::path zones;
    /// Whether the router will get `SpeedFiles`.
    bool has_speed_files = false;
    std::vector<std::string> metrics;
    std::filesystem::path calibration;
    /// Where prepared maps are kept. By default it is the current folder.
    std::filesystem::path data_dir;
    /// Whether a new map may have far fewer roads than the last.
    bool may_shrink = false;
};

/// A dataset to route on, and how to make it if a map was named.
struct Source {
    std::filesystem::path dataset;
    std::optional<ExtractOptions> extract_options;
    /// How to contract the map. Where its lists and paths are empty, the dataset keeps what it has.
    ContractRequest contraction;
    bool has_speed_files = false;

    /// The files whose change calls for a reload: the calibration. With `of_all`, also the
    /// map, its profile and its zones, or the dataset's own files if there is no map.
    std::vector<std::filesystem::path> watched_files(bool of_all) const;
};

/// A source for each dataset, and for each pair of a map and a profile.
std::vector<Source> sources_of(const SourceOptions& asked);

/// How a router opens its sources. A map is prepared if its dataset is missing, damaged or made from other
/// inputs.
struct Loading {
    const Log& log = Log::silent();
    const Deadline& stop = Deadline::never();
    /// On a first load, a map that cannot be prepared leaves its previous dataset in use, and the checksums
    /// of a large dataset are left to `Router::verify_checksums`.
    bool is_first = true;
    /// The functions that run the two stages of preparing. The server's start a child process.
    std::function<void(const ExtractRequest&)> extract = [](const ExtractRequest& request) {
        extract_map(request);
    };
    std::function<void(const ContractRequest&)> contract = [](const ContractRequest& request) {
        contract_map(request);
    };
};

}  // namespace sidestep
