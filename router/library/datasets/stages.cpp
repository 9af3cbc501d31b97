#include <set>

#include "base/util/strings.hpp"
#include "base/util/text_file.hpp"
#include "contractor/contract_dataset.hpp"
#include "extractor/extract.hpp"
#include "router/library/datasets/opening.hpp"
#include "router/weights/calibration.hpp"
#include "router/weights/dataset_settings.hpp"
#include "router/weights/traffic/speeds.hpp"

namespace sidestep {
namespace {

/// Throws `Error` if a new map has far fewer roads or turn restrictions than the last. A PBF file that is
/// truncated between two blocks reads without error. Turn restrictions come last in it, and are lost first.
void refuse_shrinking(const std::filesystem::path& replaced, const Dataset& next) {
    std::optional<Dataset> previous;
    try {
        previous = Dataset::open_extracted(replaced);
    } catch (const Error&) {
        return;
    }
    const Catalog& before = previous->catalog();
    const Catalog& after = next.catalog();
    if (!SourceChanges{before.source_fingerprint, after.source_fingerprint}.map ||
        before.profile != after.profile)
        return;
    const auto check = [&](const char* things, std::uint64_t had, std::uint64_t has, std::uint64_t enough) {
        if (had >= enough && 5 * has < 4 * had)
            throw Error{
                "{} has {} {} where the last map had {}; if it is not cut short, give --allow-smaller-map",
                after.map_name, has, things, had};
    };
    check("roads", previous->graph().roads.size(), next.graph().roads.size(), 1000);
    check("turn restrictions", before.restriction_count, after.restriction_count,
          after.restriction_count == 0 ? 5 : 50);
}

/// The dataset's stored settings, less those that the request replaces or clears.
DatasetSettings kept_settings(const ContractRequest& request, const Catalog& catalog, Progress& progress) {
    DatasetSettings kept =
        DatasetSettings::read(request.replaced.empty() ? request.dataset : request.replaced,
                              {.traffic = request.speeds.empty() && !request.clears_speeds,
                               .calibration = request.calibration.empty() && !request.clears_calibration});
    const auto keep = [&](std::string_view what, std::string_view flag) {
        if (!kept.mode.empty() && kept.mode != catalog.mode)
            throw Error{"the dataset's {} is for {}, and its profile is now for {}; give --{} or --no-{}",
                        what,
                        text::printable(kept.mode),
                        text::printable(catalog.mode),
                        flag,
                        flag};
        progress.note(fmt::format("Keeping the {}, which --no-{} would clear", what, flag));
    };
    if (!kept.traffic.empty()) keep("traffic", "speeds");
    if (!kept.calibration.empty()) keep("calibration", "calibration");

    if (!request.metrics.empty()) kept.metrics.clear();
    std::erase_if(kept.metrics, [&](const std::string& name) {
        if (catalog.find_metric(name)) return false;
        progress.warn(fmt::format("the profile no longer has the metric {}", text::quoted(name)));
        return true;
    });
    kept.mode = catalog.mode;
    return kept;
}

DatasetSettings settings_of(const ContractRequest& request, const Catalog& catalog, Progress& progress) {
    DatasetSettings settings = kept_settings(request, catalog, progress);
    if (const auto chosen = named_metrics(catalog, request.metrics); chosen != catalog.default_metrics())
        for (const std::size_t metric : chosen) settings.metrics.push_back(catalog.metrics[metric].name);
    if (!request.calibration.empty()) settings.calibration = read_text_file(request.calibration);
    if (!request.speeds.empty()) {
        progress.begin("Reading speeds", 0);
        settings.traffic = read_speed_files(request.speeds);
    }
    return settings;
}

/// The contraction plan with the calibration's weights. The caller adds traffic on top.
ContractionPlan plan_of(const ContractRequest& request, const DatasetSettings& settings,
                        const Dataset& extracted) {
    ContractionPlan plan{
        .degree_limit = request.degree_limit,
        .metrics = named_metrics(extracted.catalog(), settings.metrics),
        .calibration = settings.calibration,
        .may_reuse_order = !request.speeds.empty() && settings.calibration == extracted.calibration()};
    const bool has_file = !request.calibration.empty();
    if (!has_file && plan.calibration.empty()) return plan;
    const std::string name = has_file ? request.calibration.string() : "the dataset's calibration";
    const Calibration calibration = Calibration::parse(plan.calibration, name);
    if (has_file) calibration.refuse_swapped_areas(extracted.catalog().bounds, name);
    plan.weights = calibration.weights_for(extracted);
    return plan;
}

std::size_t vehicle_named(const Catalog& catalog, const std::string& name) {
    if (const auto found = catalog.find_vehicle(text::lower_case(name))) return *found;
    if (text::lower_case(name) == "driving") return 0;
    std::vector<std::string_view> known(catalog.vehicles.size());
    std::ranges::transform(catalog.vehicles, known.begin(), &Vehicle::name);
    throw UsageError{"there is no vehicle {}; the vehicles are {}", text::quoted(name), text::listed(known)};
}

}  // namespace

std::string map_stem(const std::filesystem::path& map) {
    std::filesystem::path name = map.filename();
    for (const char* ending : {".gz", ".bz2", ".pbf", ".xml", ".osm"})
        if (text::iequals(name.extension().native(), ending)) name = name.stem();
    return name;
}

std::optional<std::size_t> find_named_metric(const Catalog& catalog, std::string_view name) {
    const std::string word = text::lower_case(text::trimmed(name));
    const auto found = catalog.find_metric(word);
    return !found && word == Metric{}.name ? std::optional<std::size_t>{0} : found;
}

std::vector<std::size_t> named_metrics(const Catalog& catalog, std::span<const std::string> names) {
    std::set<std::size_t> chosen;
    for (const std::string& name : names) {
        if (const auto metric = find_named_metric(catalog, name)) {
            chosen.insert(*metric);
            continue;
        }
        throw UsageError{"the profile {} has no metric {}; its metrics are {}{}",
                         text::printable(catalog.profile), text::quoted(name),
                         text::listed(catalog.metric_names()),
                         catalog.gaps.contains(Gap::metric_names) ? ". For more, extract the map again" : ""};
    }
    return {chosen.begin(), chosen.end()};
}

ExtractResult extract_map(const ExtractRequest& request, Progress& progress) {
    const DatasetWriter writer{request.output.empty() ? map_stem(request.options.map) + ".sidestep"
                                                      : request.output.string()};
    try {
        // Write the settings file now: recovering settings from the hierarchy needs the old graph.
        DatasetSettings::read(writer.folder(), {}).write(writer);
    } catch (const Error& problem) {
        progress.warn(problem.what());
    }
    return {writer.folder(), extract_dataset(writer, request.options, progress).to_text()};
}

ContractResult contract_map(const ContractRequest& request, Progress& progress) {
    const std::filesystem::path& replaced = request.replaced;
    // Fail first if there is no dataset, because `DatasetWriter` would create the folder.
    if (!std::filesystem::exists(request.dataset / graph_file_name)) Dataset::open_extracted(request.dataset);
    if (!replaced.empty() && !std::filesystem::is_directory(replaced))
        throw Error{"there is no dataset at {}", replaced.string()};
    const DatasetWriter writer{request.dataset};
    const Dataset extracted = Dataset::open_extracted(request.dataset);
    if (!replaced.empty() && !request.may_shrink) refuse_shrinking(replaced, extracted);

    const DatasetSettings settings = settings_of(request, extracted.catalog(), progress);
    extracted.verify_graph_checksums();
    ContractionPlan plan = plan_of(request, settings, extracted);
    ContractResult result;
    if (!settings.traffic.empty()) {
        AppliedSpeeds traffic = apply_speeds(settings.traffic, extracted, std::move(plan.weights));
        if (!request.speeds.empty())
            for (const MatchReport& file : traffic.report.files) file.refuse_if_it_misses();
        plan.weights = std::move(traffic.weights);
        plan.traffic = std::move(traffic.stored);
        result.traffic_report = traffic.report.to_text();
    }
    result.reused_order = contract_dataset(writer, extracted, std::move(plan), progress).front().reused_order;
    settings.write(writer);
    result.dataset = info_of(Dataset::open(request.dataset));
    return result;
}

CalibrationResult learn_speeds(const std::filesystem::path& dataset, const std::string& vehicle,
                               const std::function<std::vector<Trace>()>& read_traces, Progress& progress) {
    const Dataset extracted = Dataset::open_extracted(dataset);
    const std::size_t driven = vehicle_named(extracted.catalog(), vehicle);
    std::vector<Trace> traces = read_traces();
    extracted.verify_checksums();
    return calibrate(extracted, driven, std::move(traces), progress);
}

bool is_calibration(const std::string& text) try {
    Calibration::parse(text, "");
    return true;
} catch (const Error&) {
    return false;
}

}  // namespace sidestep
