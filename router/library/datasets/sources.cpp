#include <algorithm>

#include "base/util/strings.hpp"
#include "base/util/text_file.hpp"
#include "extractor/extract.hpp"
#include "profiles/profile.hpp"
#include "profiles/settings/resolve.hpp"
#include "router/library/datasets/opening.hpp"
#include "router/weights/calibration.hpp"

namespace sidestep {
namespace {

namespace fs = std::filesystem;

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

bool names_a_dataset(const fs::path& source) {
    return fs::is_directory(source) || source.extension() == ".sidestep" || !source.has_filename();
}

/// The metric `names` that apply to one of several profiles. If that leaves the profile no time metric, its
/// first is added. Throws `UsageError` for a name that no profile has.
std::vector<std::string> metrics_for(std::span<const Catalog> catalogs, std::size_t profile,
                                     std::span<const std::string> names) {
    const Catalog& catalog = catalogs[profile];
    std::vector<std::string> own;
    for (const std::string& name : names) {
        const auto has_it = [&](const Catalog& any) { return find_named_metric(any, name).has_value(); };
        if (has_it(catalog) || std::ranges::none_of(catalogs, has_it)) own.push_back(name);
    }
    const std::vector<std::size_t> chosen = named_metrics(catalog, own);
    if (own.size() < names.size() && (chosen.empty() || chosen.front() >= catalog.time_metric_count()))
        own.push_back(catalog.metrics.front().name);
    return own;
}

/// The profile that a calibration is for: the first that has its metric, or else the first.
std::size_t calibrated_profile(std::span<const Catalog> catalogs, const fs::path& file) {
    if (file.empty()) return 0;
    const std::string metric = Calibration::parse(read_text_file(file), file).metric;
    const auto found = std::ranges::find_if(
        catalogs, [&](const Catalog& catalog) { return catalog.find_metric(metric).has_value(); });
    return found != catalogs.end() ? found - catalogs.begin() : 0;
}

/// Throws `UsageError` for options that apply only to maps, since a dataset keeps the profile, zones and
/// weights that it was made with.
void refuse_options_for_maps(const SourceOptions& asked) {
    if (std::ranges::all_of(asked.paths, names_a_dataset)) {
        if (!asked.zones.empty())
            throw UsageError{"--zones applies to maps; for a dataset, run `sidestep extract --zones`"};
        for (const std::string& profile : asked.profiles)
            if (std::ranges::none_of(asked.paths, [&](const fs::path& folder) {
                    return Dataset::open_extracted(folder).catalog().profile == fs::path{profile}.stem();
                }))
                throw UsageError{
                    "--profile applies to maps, and no dataset here was made with {}; run `sidestep extract "
                    "--profile`",
                    text::quoted(profile)};
    }
    for (const auto& [flag, is_given] : {std::pair{"--metrics", !asked.metrics.empty()},
                                         std::pair{"--calibration", !asked.calibration.empty()}})
        if (is_given && std::ranges::any_of(asked.paths, names_a_dataset))
            throw UsageError{"{0} applies to maps; for a dataset, run `sidestep contract {0}`", flag};
}

}  // namespace

std::vector<fs::path> Source::watched_files(bool of_all) const {
    std::vector<fs::path> files{contraction.calibration};
    if (of_all && !extract_options)
        files.insert(files.end(), {dataset / graph_file_name, dataset / hierarchy_file_name});
    if (of_all && extract_options) {
        std::ranges::copy(profile_files(extract_options->profile), std::back_inserter(files));
        files.insert(files.end(), {extract_options->map, extract_options->zones});
    }
    return files;
}

std::vector<Source> sources_of(const SourceOptions& asked) {
    refuse_options_for_maps(asked);
    const auto profiles = asked.profiles.empty() ? std::vector<std::string>{"car"} : asked.profiles;
    std::vector<Catalog> catalogs;
    if (!std::ranges::all_of(asked.paths, names_a_dataset))
        for (const std::string& profile : profiles) catalogs.push_back(Profile::load(profile).catalog());
    const std::size_t calibrated = calibrated_profile(catalogs, asked.calibration);
    std::vector<Source> sources;
    const auto add = [&](const Source& source) {
        for (const Source& other : sources)
            if (fs::weakly_canonical(fs::absolute(other.dataset)) ==
                fs::weakly_canonical(fs::absolute(source.dataset)))
                throw UsageError{"two sources or profiles would share the dataset {}",
                                 source.dataset.string()};
        sources.push_back(source);
    };
    for (const fs::path& source : asked.paths) {
        if (names_a_dataset(source)) {
            add({source});
            continue;
        }
        for (const std::string& profile : profiles) {
            const ExtractOptions options{.map = source, .profile = profile, .zones = asked.zones};
            const fs::path plain = asked.data_dir / (map_stem(source) + ".sidestep");
            const fs::path named =
                asked.data_dir / (map_stem(source) + "." + fs::path{profile}.stem().string() + ".sidestep");
            const bool takes_plain = &profile == profiles.data() && !holds_other_dataset(plain, options);
            if (!takes_plain && holds_other_dataset(named, options))
                throw Error{
                    "{} was made with other zones or another profile; move it, or name another --data-dir",
                    named.string()};
            const std::size_t number = &profile - profiles.data();
            const fs::path& folder = takes_plain ? plain : named;
            add({folder,
                 options,
                 {.dataset = folder,
                  .metrics = metrics_for(catalogs, number, asked.metrics),
                  .calibration = number == calibrated ? asked.calibration : fs::path{},
                  .may_shrink = asked.may_shrink},
                 asked.has_speed_files});
        }
    }
    return sources;
}

}  // namespace sidestep
