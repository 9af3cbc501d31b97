#include "router/weights/dataset_settings.hpp"

#include <nlohmann/json.hpp>

#include <algorithm>
#include <bit>
#include <memory>
#include <utility>

#include "base/util/error.hpp"
#include "router/weights/calibration.hpp"

namespace sidestep {
namespace {

namespace fs = std::filesystem;

/// A `SpeedRow` in the settings file, with the position of its traffic file.
struct StoredSpeed {
    OsmId from;
    OsmId to;
    std::uint32_t speed_bits;
    std::uint32_t line;
    std::uint32_t validity;
    std::uint32_t file;
};

/// Null for no time, and else the milliseconds on the clock since 1970, with any offset in seconds.
nlohmann::json json_of(const std::optional<StatedTime>& time) {
    if (!time) return nullptr;
    nlohmann::json numbers{time->local.time_since_epoch().count()};
    if (time->offset) numbers.push_back(time->offset->count());
    return numbers;
}

std::optional<StatedTime> time_of(const nlohmann::json& numbers) {
    if (numbers.is_null()) return std::nullopt;
    StatedTime time{LocalTime{std::chrono::milliseconds{numbers.at(0).get<std::int64_t>()}}};
    if (numbers.size() > 1) time.offset = std::chrono::seconds{numbers.at(1).get<std::int64_t>()};
    return time;
}

std::string verified_text(const SectionFile& file, const std::string& name) {
    const auto text = file.verified_section<char>(name);
    return {text.begin(), text.end()};
}

/// Null if the file is missing, or too damaged to open.
std::unique_ptr<SectionFile> hierarchy_file_in(const fs::path& folder) try {
    return std::make_unique<SectionFile>(folder / hierarchy_file_name);
} catch (const Error&) {
    return nullptr;
}

/// Reads the settings file. Returns nullopt if it belongs to another hierarchy than `hierarchy`, unless that
/// is null.
std::optional<DatasetSettings> read_settings_file(const fs::path& path, const SectionFile* hierarchy,
                                                  DatasetSettings::Parts parts) {
    const SectionFile file{path};
    const auto head = nlohmann::json::parse(verified_text(file, "head"));
    if (hierarchy != nullptr && head.at("hierarchy_checksum") != hierarchy->checksum()) return std::nullopt;
    DatasetSettings settings{.mode = head.at("mode"), .metrics = head.at("metrics")};
    if (parts.calibration) settings.calibration = verified_text(file, "calibration");
    if (!parts.traffic) return settings;
    for (const nlohmann::json& stored : head.at("traffic")) {
        SpeedFile& speeds =
            settings.traffic.emplace_back(SpeedFile{.name = stored.at("name"), .validities = {}});
        for (const nlohmann::json& times : stored.at("validities"))
            speeds.validities.push_back({time_of(times.at(0)), time_of(times.at(1))});
    }
    for (const StoredSpeed& row : file.verified_section<StoredSpeed>("speeds"))
        settings.traffic.at(row.file).rows.push_back(
            {row.from, row.to, std::bit_cast<float>(row.speed_bits), row.line, row.validity});
    return settings;
}

void add_segment_row(const Graph& graph, NodeId node, std::size_t step, float kmh, std::size_t validity,
                     SpeedFile& file) {
    const auto ids = graph.osm_ids_of(graph.road_of(node));
    const auto id_at_step = [&](std::size_t at) {
        return ids[graph.direction_of(node) == Direction::forward ? at : ids.size() - 1 - at];
    };
    file.rows.push_back({id_at_step(step), id_at_step(step + 1), kmh,
                         static_cast<std::uint32_t>(file.rows.size() + 1),
                         static_cast<std::uint32_t>(validity)});
}

/// Adds the rows that give `traffic` its costs on `graph`, which has no traffic.
void add_rows_of_segments(const NodeTraffic& traffic, const Graph& graph, const Catalog& catalog,
                          std::vector<SpeedFile>& files) {
    NodeId node = none<NodeId>;
    std::size_t step = 0;
    Length start = 0;
    for (std::size_t at = 0; at < traffic.segments.size(); ++at) {
        const Cost cost = traffic.segments[at].cost;
        if (std::exchange(node, traffic.segments[at].node) != traffic.segments[at].node) step = start = 0;
        const double seconds = catalog.to_seconds(cost.duration);
        const double kmh = !cost.is_finite() ? 0
                           : seconds > 0 && cost.length > 0
                               ? std::min(SpeedRow::max_kmh, 3.6 * to_metres(cost.length) / seconds)
                               : SpeedRow::max_kmh;
        // A node with traffic lists its unchanged segments too.
        if (traffic.source_of(at) != 0 && cost != graph.cost_between(node, start, start + cost.length))
            add_segment_row(graph, node, step, static_cast<float>(kmh), 0,
                            files.at(traffic.source_of(at) - 1));
        ++step;
        start += cost.length;
    }
}

void add_dated_row(const RoadSpeed& row, const Graph& graph, SpeedFile& file) {
    const auto stated = [](UtcTime time) -> std::optional<StatedTime> {
        if (time == UtcTime::min() || time == UtcTime::max()) return std::nullopt;
        return StatedTime{LocalTime{time.time_since_epoch()}, std::chrono::seconds{0}};
    };
    for (std::uint32_t step = row.first_step; step < row.end_step; ++step)
        add_segment_row(graph, row.node, step, row.kmh(), file.validities.size(), file);
    file.validities.push_back({stated(row.from), stated(row.until)});
}

/// Rows for the traffic that a dataset's weights have.
std::vector<SpeedFile> recover_traffic(const Dataset& dataset) {
    dataset.verify_graph_checksums();
    std::vector<SpeedFile> files;
    for (const std::string& name : dataset.traffic().files) files.push_back({name + ".csv"});
    const std::size_t metric = dataset.metric_choices().front().speeds;
    const Graph& graph = dataset.graph({metric, metric});
    add_rows_of_segments(
        {graph.traffic, graph.traffic_sources},
        stored_calibration_weights(dataset).at(metric).applied_to(dataset.extracted_graph(metric)),
        dataset.catalog(), files);
    for (const RoadSpeed& row : dataset.traffic().dated) add_dated_row(row, graph, files.at(row.source - 1));
    return files;
}

/// The names of the metrics that `hierarchy` has records for. Empty if they are the default ones.
std::vector<std::string> chosen_metrics_in(const SectionFile& hierarchy, const Catalog& catalog) {
    std::vector<std::string> names;
    bool are_default = true;
    for (std::size_t metric = 0; metric < catalog.metrics.size(); ++metric) {
        const bool is_prepared = hierarchy.has(section_of_metric("records", metric));
        if (is_prepared) names.push_back(catalog.metrics[metric].name);
        are_default = are_default && is_prepared == catalog.metrics[metric].is_default;
    }
    if (are_default) names.clear();
    return names;
}

DatasetSettings recover_settings(const fs::path& folder, const SectionFile& hierarchy,
                                 DatasetSettings::Parts parts) {
    DatasetSettings settings;
    if (parts.calibration) settings.calibration = verified_text(hierarchy, "calibration");
    std::optional<Dataset> extracted;
    try {
        extracted = Dataset::open_extracted(folder);
        settings.metrics = chosen_metrics_in(hierarchy, extracted->catalog());
        if (extracted->is_contracted()) settings.mode = extracted->catalog().mode;
    } catch (const Error&) {
        // Only the recovery of traffic needs the graph.
        extracted.reset();
    }
    if (!parts.traffic) return settings;
    bool has_traffic = hierarchy.has("traffic_files");
    for (std::size_t metric = 0; metric < max_time_metrics; ++metric)
        has_traffic |=
            !hierarchy.verified_section<SegmentCost>(section_of_metric("traffic_segments", metric)).empty();
    if (!has_traffic) return settings;
    if (!extracted || !extracted->is_contracted())
        throw Error{"the graph that its traffic refers to was damaged or replaced"};
    settings.traffic = recover_traffic(Dataset::open(folder));
    return settings;
}

}  // namespace

DatasetSettings DatasetSettings::read(const fs::path& folder, Parts parts) try {
    const std::unique_ptr<SectionFile> hierarchy = hierarchy_file_in(folder);
    try {
        if (const fs::path path = folder / settings_file_name; fs::exists(path))
            if (auto settings = read_settings_file(path, hierarchy.get(), parts)) return *std::move(settings);
    } catch (const Error&) {
        if (!hierarchy && (parts.traffic || parts.calibration)) throw;
    }
    return hierarchy ? recover_settings(folder, *hierarchy, parts) : DatasetSettings{};
} catch (const Error& problem) {
    throw Error{
        "cannot keep what was stored in {}: {}. Give `sidestep contract` --speeds or --no-speeds, and "
        "--calibration or --no-calibration",
        folder.string(), problem.what()};
}

void DatasetSettings::write(const DatasetWriter& dataset) const {
    const fs::path path = dataset.folder() / settings_file_name;
    const bool has_rows =
        std::ranges::any_of(traffic, [](const SpeedFile& file) { return !file.rows.empty(); });
    if (!has_rows && calibration.empty() && metrics.empty()) {
        fs::remove(path);
        return;
    }
    const std::unique_ptr<SectionFile> hierarchy = hierarchy_file_in(dataset.folder());
    nlohmann::json head{{"hierarchy_checksum", hierarchy ? hierarchy->checksum() : 0},
                        {"mode", mode},
                        {"metrics", metrics},
                        {"traffic", nlohmann::json::array()}};
    for (const SpeedFile& speeds : std::span{traffic}.first(has_rows ? traffic.size() : 0)) {
        nlohmann::json validities;
        for (const auto& [from, until] : speeds.validities)
            validities.push_back(nlohmann::json::array({json_of(from), json_of(until)}));
        head["traffic"].push_back({{"name", fs::path{speeds.name}.filename()}, {"validities", validities}});
    }
    const std::string text = head.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
    SectionWriter file{path};
    file.add({"head", std::span{text}});
    file.add({"calibration", std::span{calibration}});
    file.begin<StoredSpeed>("speeds");
    for (std::uint32_t number = 0; number < traffic.size(); ++number)
        for (const SpeedRow& row : traffic[number].rows) {
            const StoredSpeed stored{row.from, row.to,       std::bit_cast<std::uint32_t>(row.speed),
                                     row.line, row.validity, number};
            file.append(std::as_bytes(std::span{&stored, 1}));
        }
    file.commit();
}

}  // namespace sidestep
