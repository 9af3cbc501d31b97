#include "dataset/dataset.hpp"

#include <array>
#include <atomic>
#include <deque>
#include <map>
#include <optional>

#include "base/util/error.hpp"
#include "dataset/files/graph_file.hpp"
#include "dataset/files/metric_weights.hpp"
#include "dataset/migration/migration.hpp"

namespace sidestep {
namespace {

namespace fs = std::filesystem;

/// The hierarchy borrows `label_sets`, which this fills.
Hierarchy read_hierarchy(const SectionFile& file, std::size_t metric, std::vector<Labels>& label_sets) {
    Hierarchy hierarchy;
    Hierarchy::each(
        [&]<class Item>(const char* name, std::span<const Item>& array) {
            if constexpr (std::is_same_v<Item, Labels>)
                array = label_sets = read_label_sets(file, section_of_metric(name, metric));
            else
                array = file.section<Item>(section_of_metric(name, metric));
        },
        hierarchy);
    return hierarchy;
}

Catalog read_catalog(const SectionFile& file) {
    // A damaged number could be too large for its type, which the JSON library does not check.
    file.verify_checksum("catalog");
    const auto text = file.section<char>("catalog");
    try {
        return Catalog::from_json({text.data(), text.size()});
    } catch (const Error& error) {
        file.fail_as_damaged(error.what());
    }
}

fs::path graph_file_in(const fs::path& folder) {
    std::error_code ignored;
    if (fs::status(folder, ignored).type() == fs::file_type::not_found)
        throw Error{"there is no dataset at {}. `sidestep extract MAP` makes one", folder.string()};
    if (fs::status(folder / graph_file_name, ignored).type() == fs::file_type::not_found)
        throw Error{"{} is not a dataset, which is a folder that `sidestep extract MAP` makes",
                    folder.string()};
    return folder / graph_file_name;
}

}  // namespace

struct Dataset::Contents {
    explicit Contents(const fs::path& path)
        : folder{path},
          graph_file{graph_file_in(path)},
          written_at{fs::last_write_time(path / graph_file_name)} {
        migrate_graph(graph_file);
        catalog = read_catalog(graph_file);
        graph = read_graph(graph_file, graph_label_sets);
    }

    /// Leaves `hierarchy_file` empty if there is none, or if it was made from another graph.
    void open_hierarchy() {
        if (!fs::exists(folder / hierarchy_file_name)) return;
        SectionFile& file = hierarchy_file.emplace(folder / hierarchy_file_name);
        const auto made_from = file.section<std::uint64_t>("graph_checksum");
        if (made_from.size() != 1 || made_from[0] != graph_file.checksum()) {
            file.verify_checksum("graph_checksum");
            return hierarchy_file.reset();
        }
        migrate_hierarchy(file, catalog.metrics.size());
        for (std::size_t metric = 0; metric < catalog.metrics.size(); ++metric)
            if (!catalog.metrics[metric].is_variant && file.has(section_of_metric("records", metric)))
                hierarchies[metric] = read_hierarchy(file, metric, label_sets[metric]);
        if (hierarchies.empty()) file.fail_as_damaged("it has no metric");
        written_at = fs::last_write_time(folder / hierarchy_file_name);
    }

    /// `weights` is the file whose traffic and calibration apply, if any.
    void open_metrics(const SectionFile* weights) {
        if (weights != nullptr) traffic = StoredTraffic::read(*weights, graph);
        for (std::size_t metric = 0; metric < catalog.time_metric_count(); ++metric) {
            const Graph extracted = graph.under_time_metric(metric, catalog.time_metric_count());
            time_graphs.push_back(weights != nullptr ? with_stored_weights(extracted, *weights, metric)
                                                     : extracted);
        }
        for (const auto& [metric, hierarchy] : hierarchies) {
            if (!catalog.metrics[metric].minimises_distance) {
                choices.push_back({metric, metric});
                views.push_back(hierarchy);
                continue;
            }
            // Its hierarchy has room for the durations of two time metrics.
            for (std::size_t speeds = 0; speeds < std::min<std::size_t>(catalog.base_metric_count(), 2);
                 ++speeds) {
                choices.push_back({metric, speeds});
                views.emplace_back(hierarchy).layout =
                    speeds == 0 ? SecondaryLayout::first_duration : SecondaryLayout::second_duration;
            }
            for (const Graph& timed : time_graphs) distance_graphs.emplace_back(timed);
        }
        add_variants();
        if (!choices.empty()) return;
        // Searches on the graph alone still need an engine, and so a hierarchy of no nodes.
        static constexpr std::array<Rank, 1> no_core{0};
        choices.emplace_back();
        views.emplace_back().core_start = no_core;
    }

    void add_variants() {
        for (std::size_t stored = 0; stored < views.size(); ++stored)
            for (std::size_t variant = catalog.base_metric_count(); variant < time_graphs.size(); ++variant)
                if (const auto [metric, speeds] = choices[stored]; speeds == catalog.base_of(variant))
                    choices.push_back({metric == speeds ? variant : metric, variant});
    }

    fs::path folder;
    SectionFile graph_file;
    std::optional<SectionFile> hierarchy_file;
    fs::file_time_type written_at;
    Catalog catalog;
    std::vector<Labels> graph_label_sets;
    Graph graph;
    StoredTraffic traffic;
    /// `label_sets` and `hierarchies` are keyed by metric.
    std::map<std::size_t, std::vector<Labels>> label_sets;
    std::map<std::size_t, Hierarchy> hierarchies;
    std::vector<MetricChoice> choices;
    /// The hierarchy of each entry of `choices`, except the variants at its end.
    std::vector<Hierarchy> views;
    /// `time_graphs` and `distance_graphs` are indexed by `MetricChoice::speeds`.
    std::vector<Graph> time_graphs;
    std::deque<DistanceGraph> distance_graphs;
    mutable std::atomic<bool> is_graph_verified = false;
    mutable std::atomic<bool> is_hierarchy_verified = false;
};

Dataset Dataset::open(const fs::path& folder) {
    auto contents = std::make_shared<Contents>(folder);
    contents->open_hierarchy();
    if (!contents->hierarchy_file)
        throw Error{"{0} has not been contracted since it was extracted. Run `sidestep contract {0}`",
                    folder.string()};
    contents->open_metrics(&*contents->hierarchy_file);
    return Dataset{std::move(contents)};
}

Dataset Dataset::open_extracted(const fs::path& folder) {
    auto contents = std::make_shared<Contents>(folder);
    try {
        contents->open_hierarchy();
    } catch (const Error&) {
        // A damaged hierarchy must not stand in the way of making a new one.
        contents->hierarchy_file.reset();
        contents->hierarchies.clear();
    }
    contents->open_metrics(nullptr);
    return Dataset{std::move(contents)};
}

const fs::path& Dataset::folder() const { return contents_->folder; }
const Catalog& Dataset::catalog() const { return contents_->catalog; }
bool Dataset::is_prepared(std::size_t metric) const { return contents_->hierarchies.contains(metric); }
std::span<const MetricChoice> Dataset::metric_choices() const {
    return choices_with_variants().first(contents_->views.size());
}
std::span<const MetricChoice> Dataset::choices_with_variants() const { return contents_->choices; }
bool Dataset::is_contracted() const { return contents_->hierarchy_file.has_value(); }
fs::file_time_type Dataset::written_at() const { return contents_->written_at; }

const Graph& Dataset::graph(MetricChoice choice) const {
    return choice.metric == choice.speeds ? contents_->time_graphs.at(choice.speeds)
                                          : contents_->distance_graphs.at(choice.speeds).view();
}

Graph Dataset::extracted_graph(std::size_t metric) const {
    return contents_->graph.under_time_metric(metric, catalog().time_metric_count());
}

const StoredTraffic& Dataset::traffic() const { return contents_->traffic; }

std::string_view Dataset::calibration() const {
    if (!is_contracted()) return {};
    const auto text = contents_->hierarchy_file->optional_section<char>("calibration");
    return {text.data(), text.size()};
}

const Hierarchy& Dataset::hierarchy(MetricChoice choice) const {
    return contents_->views.at(std::ranges::find(contents_->choices, choice) - contents_->choices.begin());
}

std::uint64_t Dataset::bytes() const {
    return contents_->graph_file.size() + (is_contracted() ? contents_->hierarchy_file->size() : 0);
}

std::uint64_t Dataset::checksum() const {
    return (is_contracted() ? *contents_->hierarchy_file : contents_->graph_file).checksum();
}

std::uint64_t Dataset::graph_checksum() const { return contents_->graph_file.checksum(); }

void Dataset::verify_checksums(const Deadline& deadline) const {
    verify_graph_checksums(deadline);
    if (is_contracted() && !contents_->is_hierarchy_verified)
        contents_->hierarchy_file->verify_checksums(deadline);
    contents_->is_hierarchy_verified = true;
}

void Dataset::verify_graph_checksums(const Deadline& deadline) const {
    if (!contents_->is_graph_verified) contents_->graph_file.verify_checksums(deadline);
    contents_->is_graph_verified = true;
}

void Dataset::drop_resident_pages() const {
    contents_->graph_file.drop_resident_pages();
    if (is_contracted()) contents_->hierarchy_file->drop_resident_pages();
}

}  // namespace sidestep
