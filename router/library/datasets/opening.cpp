#include "router/library/datasets/opening.hpp"

#include <fcntl.h>

#include <algorithm>
#include <cstdio>

#include "base/util/text_file.hpp"
#include "extractor/extract.hpp"
#include "router/weights/dataset_settings.hpp"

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
        if (swapped) fs::remove(folder_ / settings_file_name);
        for (const fs::path& file : std::vector<fs::path>{fs::directory_iterator{folder_}, {}})
            if (!swapped || !fs::exists(dataset_ / file.filename()))
                fs::rename(file, dataset_ / file.filename());
    }

private:
    void clear() const {
        std::error_code ignored;
        for (const std::string name : {graph_file_name, hierarchy_file_name, settings_file_name})
            for (const char* ending : {"", ".partial"}) fs::remove(folder_ / (name + ending), ignored);
        fs::remove(folder_, ignored);
    }

    fs::path dataset_;
    fs::path folder_;
};

/// Extracts and contracts a source's map in a staging folder, and then swaps that with its dataset, so that
/// the previous one survives a failure or a kill.
void prepare_map(const Source& source, const ExtractOptions& options, const Loading& loading) {
    const DatasetWriter sole_writer{source.dataset};
    const Staging staging{source.dataset};
    loading.extract({options, staging.folder()});
    ContractRequest contraction = source.contraction;
    contraction.dataset = staging.folder();
    contraction.replaced = source.dataset;
    loading.contract(contraction);
    staging.publish();
}

bool has_wanted_weights(const ContractRequest& wanted, const Dataset& dataset) {
    const Catalog& catalog = dataset.catalog();
    if (!wanted.metrics.empty() &&
        named_metrics(catalog, wanted.metrics) != named_metrics(catalog, info_of(dataset).metrics))
        return false;
    return !wanted.clears_speeds &&
           (wanted.calibration.empty() || read_text_file(wanted.calibration) == dataset.calibration());
}

/// The dataset in `folder`, unless it is missing or damaged.
std::optional<Dataset> whole_dataset(const fs::path& folder, const Loading& loading) try {
    const Dataset dataset = quickly_checked(Dataset::open(folder));
    if (!loading.is_first) dataset.verify_checksums(loading.stop);
    return dataset;
} catch (const Error& failure) {
    if (fs::exists(folder / hierarchy_file_name))
        loading.log.write(LogLevel::warning, "the dataset cannot be used", {{"cause", failure.what()}});
    return std::nullopt;
}

Dataset open_map(Source source, const ExtractOptions& options, const Loading& loading) {
    const Log& log = loading.log;
    const fs::path& folder = source.dataset;
    const std::string fingerprint = source_fingerprint(options);
    const std::optional<Dataset> previous = whole_dataset(folder, loading);
    // Formats 1 and 2 hold the rows that `serve --speeds` last had. Left there, they would never be lifted.
    source.contraction.clears_speeds = source.has_speed_files && previous &&
                                       !previous->graph().traffic.empty() &&
                                       previous->graph().traffic_sources.empty();
    const SourceChanges changes{previous ? previous->catalog().source_fingerprint : "", fingerprint};
    if (previous && previous->catalog().source_fingerprint == fingerprint) {
        log.write(LogLevel::info, "reusing the prepared map", {{"dataset", folder.native()}});
    } else {
        log.write(
            LogLevel::info, "preparing",
            {{"map", options.map.native()}, {"profile", options.profile}, {"dataset", folder.native()}});
        try {
            prepare_map(source, options, loading);
            return quickly_checked(Dataset::open(folder));
        } catch (const Error& failure) {
            // Fall back to the previous dataset only if it has the rules that were asked for: an older map is
            // better than no server, but other rules are not.
            const bool has_same_rules = !changes.zones && (changes.extractor || !changes.profile);
            if (!previous || !has_same_rules || (!loading.is_first && changes.map)) throw;
            log.write(LogLevel::warning, "serving the previous dataset, because the map cannot be prepared",
                      {{"dataset", folder.native()}, {"cause", failure.what()}});
        }
    }
    if (previous && has_wanted_weights(source.contraction, *previous)) return *previous;
    loading.contract(source.contraction);
    return quickly_checked(Dataset::open(folder));
}

}  // namespace

std::vector<Dataset> open_sources(std::span<const Source> sources, const Loading& loading) {
    std::vector<Dataset> datasets;
    for (const Source& source : sources)
        datasets.push_back(source.extract_options ? open_map(source, *source.extract_options, loading)
                                                  : quickly_checked(Dataset::open(source.dataset)));
    return datasets;
}

}  // namespace sidestep
