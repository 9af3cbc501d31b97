#include "cli/serve/source.hpp"

#include <sys/stat.h>

#include <cstdio>

#include "cli/console/dataset_files.hpp"
#include "cli/serve/preparation.hpp"

namespace sidestep {
namespace {

namespace fs = std::filesystem;

/// The dataset in `folder`, unless it is missing or damaged. At a start, a large one is verified later.
std::optional<Dataset> whole_dataset(const fs::path& folder, Source::Occasion occasion, const Log& log,
                                     const Deadline& stop) {
    try {
        const Dataset dataset = open_with_quick_check(folder);
        if (occasion != Source::Occasion::start) dataset.verify_checksums(stop);
        return dataset;
    } catch (const Error& failure) {
        if (fs::exists(folder / "hierarchy"))
            log.write(LogLevel::warning, "the dataset cannot be used, nor any traffic in it",
                      {{"cause", failure.what()}});
        return std::nullopt;
    }
}

/// Whether `folder` holds a dataset that was made for something else: another profile, or zones that are not
/// asked for now.
bool holds_other_dataset(const fs::path& folder, const ExtractOptions& options) {
    try {
        const Catalog catalog = Dataset::open_extracted(folder).catalog();
        return catalog.profile != fs::path{options.profile}.stem() ||
               SourceChanges{catalog.source_fingerprint, source_fingerprint(options)}.drops_zones;
    } catch (const Error&) {
        return false;
    }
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

Dataset Source::open(Occasion occasion, const Log& log, const Deadline& stop) const {
    if (!extract_options) return open_with_quick_check(dataset);
    const std::string fingerprint = source_fingerprint(*extract_options);
    const std::optional<Dataset> previous = whole_dataset(dataset, occasion, log, stop);
    const SourceChanges changes{previous ? previous->catalog().source_fingerprint : "", fingerprint};
    if (previous && previous->catalog().source_fingerprint == fingerprint) {
        log.write(LogLevel::info, "reusing the prepared map", {{"dataset", dataset.native()}});
        if (speeds.empty()) return *previous;
    } else {
        log.write(LogLevel::info, "preparing",
                  {{"map", extract_options->map.native()},
                   {"profile", extract_options->profile},
                   {"dataset", dataset.native()}});
        try {
            prepare_map(*this, previous, log, stop);
            return open_with_quick_check(dataset);
        } catch (const Error& failure) {
            // An older map is better than no server, but other rules than were asked for are not.
            const bool has_same_rules = !changes.zones && (changes.extractor || !changes.profile);
            if (!has_same_rules || (occasion == Occasion::reload && changes.map)) throw;
            log.write(LogLevel::warning, "serving the previous dataset, because the map cannot be prepared",
                      {{"dataset", dataset.native()}, {"cause", failure.what()}});
        }
    }
    update_traffic(*this, log, stop);
    return open_with_quick_check(dataset);
}

std::string Source::stamp(bool of_all) const {
    std::string stamps;
    for (const fs::path& file : speeds) stamps += file_stamp(file);
    if (!of_all) return stamps;
    if (extract_options)
        return stamps + file_stamp(extract_options->map) + file_stamp(extract_options->profile) +
               file_stamp(extract_options->zones);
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
            const ExtractOptions options{.map = source, .profile = profile, .zones = command.zones};
            const fs::path plain = command.data_dir / (map_stem(source) + ".sidestep");
            const fs::path named =
                command.data_dir / (map_stem(source) + "." + fs::path{profile}.stem().string() + ".sidestep");
            const bool takes_plain = &profile == profiles.data() && !holds_other_dataset(plain, options);
            if (!takes_plain && holds_other_dataset(named, options))
                throw Error{
                    "{} was made with other zones or another profile; move it, or name another --data-dir",
                    named.string()};
            add({takes_plain ? plain : named, options, command.speeds, command.may_shrink});
        }
    }
    return sources;
}

}  // namespace sidestep
