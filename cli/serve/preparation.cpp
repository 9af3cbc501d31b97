#include "cli/serve/preparation.hpp"

#include <fcntl.h>
#include <tbb/task_arena.h>

#include <fstream>

#include "cli/console/dataset_files.hpp"
#include "cli/console/metric_names.hpp"
#include "cli/serve/stage.hpp"
#include "core/dataset/dataset_writer.hpp"
#include "core/util/utf8.hpp"
#include "traffic/calibration.hpp"
#include "traffic/carry_over.hpp"
#include "traffic/speeds.hpp"

namespace sidestep {
namespace {

namespace fs = std::filesystem;

/// A temporary folder beside a dataset, in which its replacement is built. The destructor removes it.
class Staging {
public:
    explicit Staging(const fs::path& dataset)
        : dataset_{fs::canonical(dataset)}, folder_{dataset_.string() + ".partial"} {
        clear();
    }
    ~Staging() { clear(); }

    const fs::path& folder() const { return folder_; }
    fs::path carried_traffic() const { return folder_ / "carried-traffic.csv"; }
    fs::path carried_calibration() const { return folder_ / "carried-calibration.toml"; }

    /// Swaps the folders in one step where the file system can, and keeps files that are not the dataset's.
    void publish() const {
        fs::remove(carried_traffic());
        fs::remove(carried_calibration());
        const bool swapped =
            renameat2(AT_FDCWD, folder_.c_str(), AT_FDCWD, dataset_.c_str(), RENAME_EXCHANGE) == 0;
        for (const fs::path& file : std::vector<fs::path>{fs::directory_iterator{folder_}, {}})
            if (!swapped || !fs::exists(dataset_ / file.filename()))
                fs::rename(file, dataset_ / file.filename());
    }

private:
    void clear() const {
        std::error_code ignored;
        for (const std::string name : dataset_file_names)
            for (const char* ending : {"", ".partial"}) fs::remove(folder_ / (name + ending), ignored);
        fs::remove(carried_traffic(), ignored);
        fs::remove(carried_calibration(), ignored);
        fs::remove(folder_, ignored);
    }

    fs::path dataset_;
    fs::path folder_;
};

std::vector<std::string> stage_arguments(const char* stage) {
    return {stage, "--threads", std::to_string(tbb::this_task_arena::max_concurrency())};
}

fs::path written(const fs::path& path, std::string_view text) {
    fs::create_directories(path.parent_path());
    if (!(std::ofstream{path} << text << std::flush)) throw Error{"cannot write {}", path.string()};
    return path;
}

/// The source's metrics, or else those of `previous`. It is empty for the profile's default ones.
std::vector<std::string> wanted_metrics(const Source& source, const std::optional<Dataset>& previous,
                                        const Catalog& catalog) {
    if (!source.metrics.empty() || !previous || !previous->catalog().has_timetables) return source.metrics;
    std::vector<std::string> names = prepared_metric_names(*previous);
    const bool were_default =
        named_metrics(previous->catalog(), names) == previous->catalog().default_metrics();
    std::erase_if(names, [&](const std::string& name) { return were_default || !catalog.find_metric(name); });
    return names;
}

/// Contracts `folder` as the source asks. What it does not ask for is carried over from `previous`.
void run_contract(const fs::path& folder, const Source& source, const std::optional<Dataset>& previous,
                  const Staging& staging, const Log& log, const Deadline& stop) {
    std::vector<fs::path> speeds = source.speeds;
    if (speeds.empty() && previous && !previous->graph().traffic.empty()) {
        log.write(LogLevel::info, "carrying the traffic over");
        speeds = {written(staging.carried_traffic(),
                          traffic_file_of(*previous, Dataset::open_extracted(source.dataset)))};
    }
    fs::path calibration = source.calibration;
    if (calibration.empty() && previous && !previous->calibration().empty()) {
        log.write(LogLevel::info, "carrying the calibration over");
        calibration = written(staging.carried_calibration(), previous->calibration());
    }

    std::vector<std::string> arguments = stage_arguments("contract");
    for (const fs::path& file : speeds) arguments.insert(arguments.end(), {"--speeds", fs::absolute(file)});
    if (!calibration.empty()) arguments.insert(arguments.end(), {"--calibration", fs::absolute(calibration)});
    for (const std::string& name :
         wanted_metrics(source, previous, Dataset::open_extracted(folder).catalog()))
        arguments.push_back("--metrics=" + name);
    arguments.push_back(fs::absolute(folder));
    run_stage(arguments, log, stop);
}

bool has_wanted_weights(const Source& source, const Dataset& dataset) {
    const Catalog& catalog = dataset.catalog();
    // A dataset of an earlier release has one metric, whatever its profile has now.
    if (!source.metrics.empty() && catalog.has_timetables &&
        named_metrics(catalog, source.metrics) != named_metrics(catalog, prepared_metric_names(dataset)))
        return false;
    if (!source.calibration.empty() && read_text_file(source.calibration) != dataset.calibration())
        return false;
    if (source.speeds.empty()) return true;
    const Dataset extracted = Dataset::open_extracted(source.dataset);
    const AppliedSpeeds wanted =
        read_speeds(source.speeds, extracted, stored_calibration_weights(dataset, extracted));
    return std::ranges::equal(wanted.weights[dataset.metric_choices().front().speeds].segments,
                              dataset.graph().traffic);
}

/// A PBF file that is cut between two blocks reads as a whole one, so only its size can give it away.
void refuse_shrinking(const Dataset& previous, const Dataset& next, const fs::path& map) {
    constexpr std::size_t enough_roads = 1000;
    const SourceChanges changes{previous.catalog().source_fingerprint, next.catalog().source_fingerprint};
    const std::size_t before = previous.graph().roads.size();
    const std::size_t after = next.graph().roads.size();
    if (changes.map && !changes.profile && before >= enough_roads && 5 * after < 4 * before)
        throw Error{
            "{} has {} roads where the last map had {}; if it is not cut short, give --allow-smaller-map",
            map.string(), after, before};
}

}  // namespace

void prepare_map(const Source& source, const std::optional<Dataset>& previous, const Log& log,
                 const Deadline& stop) {
    const ExtractOptions options = source.extract_options.value_or(ExtractOptions{});
    const DatasetWriter sole_writer{source.dataset};
    const Staging staging{source.dataset};
    std::vector<std::string> extract = stage_arguments("extract");
    extract.insert(extract.end(), {"--profile", options.profile, "-o", staging.folder()});
    if (!options.zones.empty()) extract.insert(extract.end(), {"--zones", options.zones});
    extract.push_back(fs::absolute(options.map));
    run_stage(extract, log, stop);
    if (previous && !source.may_shrink)
        refuse_shrinking(*previous, Dataset::open_extracted(staging.folder()), options.map);
    run_contract(staging.folder(), source, previous, staging, log, stop);
    staging.publish();
}

void update_weights(const Source& source, const Log& log, const Deadline& stop) {
    const Dataset dataset = Dataset::open(source.dataset);
    if (!has_wanted_weights(source, dataset))
        run_contract(source.dataset, source, dataset, Staging{source.dataset}, log, stop);
}

}  // namespace sidestep
