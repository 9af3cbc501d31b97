#include "cli/serve/source.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <tbb/task_arena.h>

#include <cstdio>

#include "cli/console/dataset_files.hpp"
#include "cli/serve/stage.hpp"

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

    /// Swaps the folders in one step where the file system can, and keeps files that are not the dataset's.
    void publish() const {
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
        fs::remove(folder_, ignored);
    }

    fs::path dataset_;
    fs::path folder_;
};

/// The dataset in `folder`, if it is whole and was made from these sources by this release or an earlier one.
std::optional<Dataset> reusable_dataset(const fs::path& folder, const std::string& fingerprint,
                                        const fs::path& profile) {
    try {
        const Catalog catalog = Dataset::open(folder).catalog();
        if (catalog.source_fingerprint == fingerprint ||
            (is_superseded_fingerprint(catalog.source_fingerprint, fingerprint) &&
             catalog.profile == profile.stem()))
            return open_with_quick_check(folder);
    } catch (const Error&) {
        // A missing or damaged dataset is prepared again.
    }
    return std::nullopt;
}

void prepare_in_staging(const fs::path& dataset, const ExtractOptions& extract_options, const Log& log,
                        const Deadline& stop) {
    const DatasetWriter sole_writer{dataset};
    const Staging staging{dataset};
    const std::string threads = std::to_string(tbb::this_task_arena::max_concurrency());
    std::vector<std::string> extract{
        "extract", "--threads", threads, "--profile", extract_options.profile, "-o", staging.folder()};
    if (!extract_options.zones.empty()) extract.insert(extract.end(), {"--zones", extract_options.zones});
    extract.push_back(fs::absolute(extract_options.map));
    run_stage(extract, log, stop);
    run_stage({"contract", "--threads", threads, staging.folder()}, log, stop);
    staging.publish();
}

std::string file_stamp(const fs::path& file) {
    struct stat facts {};
    stat(file.c_str(), &facts);
    return fmt::format("{} {} {}.{};", facts.st_ino, facts.st_size, facts.st_mtim.tv_sec,
                       facts.st_mtim.tv_nsec);
}

bool names_a_dataset(const fs::path& source) {
    return fs::is_directory(source) || source.extension() == ".sidestep" || !source.has_filename();
}

}  // namespace

Dataset Source::open(const Log& log, const Deadline& stop) const {
    if (!extract_options) return open_with_quick_check(dataset);
    const std::string fingerprint = source_fingerprint(*extract_options);
    std::optional<Dataset> kept = reusable_dataset(dataset, fingerprint, extract_options->profile);
    if (kept && kept->catalog().source_fingerprint == fingerprint) {
        log.write(LogLevel::info, "reusing the prepared map", {{"dataset", dataset.native()}});
        return *kept;
    }
    if (kept && !kept->graph().traffic.empty()) {
        log.write(LogLevel::warning,
                  "keeping an earlier release's dataset for its traffic; to renew it, run extract and "
                  "contract --speeds",
                  {{"dataset", dataset.native()}});
        return *kept;
    }
    const bool is_upgrade = kept.has_value();
    kept.reset();
    log.write(LogLevel::info, "preparing",
              {{"map", extract_options->map.native()},
               {"profile", extract_options->profile},
               {"dataset", dataset.native()}});
    try {
        prepare_in_staging(dataset, *extract_options, log, stop);
    } catch (const Error& failure) {
        if (!is_upgrade) throw;
        log.write(LogLevel::warning, "keeping an earlier release's dataset",
                  {{"dataset", dataset.native()}, {"reason", failure.what()}});
    }
    return open_with_quick_check(dataset);
}

std::string Source::stamp() const {
    if (extract_options)
        return file_stamp(extract_options->map) + file_stamp(extract_options->profile) +
               file_stamp(extract_options->zones);
    std::string stamps;
    for (const char* name : dataset_file_names) stamps += file_stamp(dataset / name);
    return stamps;
}

std::vector<Source> sources_of(const ServeCommand& command) {
    const auto profiles = command.profiles.empty() ? std::vector<std::string>{"car"} : command.profiles;
    std::vector<Source> sources;
    const auto add = [&](const Source& source) {
        for (const Source& other : sources)
            if (fs::weakly_canonical(fs::absolute(other.dataset)) ==
                fs::weakly_canonical(fs::absolute(source.dataset)))
                throw UsageError{"two sources or profiles would share the dataset {}",
                                 source.dataset.string()};
        sources.push_back(source);
    };
    for (const fs::path& source : command.sources) {
        if (names_a_dataset(source)) {
            add({source});
            continue;
        }
        for (const std::string& profile : profiles) {
            const std::string suffix =
                &profile == profiles.data() ? "" : "." + fs::path{profile}.stem().string();
            add({command.data_dir / (map_stem(source) + suffix + ".sidestep"),
                 ExtractOptions{.map = source, .profile = profile, .zones = command.zones}});
        }
    }
    return sources;
}

}  // namespace sidestep
