#include "cli/serve/preparation.hpp"

#include <fcntl.h>
#include <tbb/task_arena.h>

#include <fstream>

#include "cli/console/dataset_files.hpp"
#include "cli/serve/stage.hpp"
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

    /// Swaps the folders in one step where the file system can, and keeps files that are not the dataset's.
    void publish() const {
        fs::remove(carried_traffic());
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
        fs::remove(folder_, ignored);
    }

    fs::path dataset_;
    fs::path folder_;
};

std::vector<std::string> stage_arguments(const char* stage) {
    return {stage, "--threads", std::to_string(tbb::this_task_arena::max_concurrency())};
}

void run_contract(const fs::path& dataset, std::span<const fs::path> speeds, const Log& log,
                  const Deadline& stop) {
    std::vector<std::string> arguments = stage_arguments("contract");
    for (const fs::path& file : speeds) arguments.insert(arguments.end(), {"--speeds", fs::absolute(file)});
    arguments.push_back(fs::absolute(dataset));
    run_stage(arguments, log, stop);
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

    std::vector<fs::path> speeds = source.speeds;
    if (speeds.empty() && previous && !previous->graph().traffic.empty()) {
        log.write(LogLevel::info, "carrying the traffic over to the new map");
        std::ofstream file{speeds.emplace_back(staging.carried_traffic())};
        if (!(file << traffic_file_of(*previous, Dataset::open_extracted(source.dataset)) << std::flush))
            throw Error{"cannot write {}", speeds.back().string()};
    }
    run_contract(staging.folder(), speeds, log, stop);
    staging.publish();
}

void update_traffic(const Source& source, const Log& log, const Deadline& stop) {
    if (source.speeds.empty()) return;
    const Dataset dataset = Dataset::open(source.dataset);
    const Speeds wanted = read_speeds(source.speeds, Dataset::open_extracted(source.dataset));
    if (!std::ranges::equal(wanted.traffic.segments, dataset.graph().traffic))
        run_contract(source.dataset, source.speeds, log, stop);
}

}  // namespace sidestep
