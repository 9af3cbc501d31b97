#include "dataset/graph/graph_check.hpp"
#include "dataset/hierarchy/hierarchy_check.hpp"
#include "profiles/settings/resolve.hpp"
#include "router/library/datasets/opening.hpp"

namespace sidestep {
namespace {

/// The centimetres of open directed road for each label set. A large map is sampled in evenly spread runs of
/// roads.
std::vector<double> length_by_label_set(const Graph& graph) {
    constexpr std::size_t run = 4096;
    constexpr std::size_t max_runs = 2048;
    const std::size_t count = 2 * graph.roads.size();
    std::vector<double> lengths(graph.label_sets.size());
    for (std::size_t first = 0; first < count; first += run * (1 + count / (run * max_runs)))
        for (std::size_t number = first; number < std::min(first + run, count); ++number)
            if (const Node node = graph[id_at<NodeId>(number)]; node.cost.is_finite())
                lengths.at(index(node.labels)) += node.cost.length;
    return lengths;
}

}  // namespace

Dataset quickly_checked(Dataset dataset) {
    if (dataset.bytes() < std::uint64_t{1} << 30) dataset.verify_checksums();
    return dataset;
}

DatasetInfo info_of(const Dataset& dataset) {
    const Graph& graph = dataset.graph();
    DatasetInfo info{.folder = dataset.folder(),
                     .catalog = dataset.catalog(),
                     .checksum = dataset.checksum(),
                     .bytes = dataset.bytes(),
                     .written_at = dataset.written_at(),
                     .roads = graph.roads.size(),
                     .points = graph.points.size(),
                     .nodes = graph.nodes.size(),
                     .turns = graph.turns.size(),
                     .traffic_segments = graph.traffic.size(),
                     .dated_speeds = dataset.traffic().dated.size(),
                     .is_calibrated = !dataset.calibration().empty()};
    if (!dataset.is_contracted()) return info;
    for (std::size_t metric = 0; metric < info.catalog.metrics.size(); ++metric)
        if (dataset.is_prepared(metric)) info.metrics.push_back(info.catalog.metrics[metric].name);
    info.arcs = dataset.hierarchy().arc_count();
    info.core_nodes = dataset.hierarchy().core_size();
    return info;
}

DatasetInfo inspect_dataset(const std::filesystem::path& folder) {
    // Only `open` applies traffic, and says what is wrong with a hierarchy that cannot be used.
    const Dataset dataset = quickly_checked(std::filesystem::exists(folder / hierarchy_file_name)
                                                ? Dataset::open(folder)
                                                : Dataset::open_extracted(folder));
    const std::vector<double> lengths = length_by_label_set(dataset.graph());
    const auto share_where = [&](auto&& applies) {
        double labelled = 0;
        double all = 0;
        for (std::size_t set = 0; set < lengths.size(); ++set) {
            all += lengths[set];
            if (applies(dataset.graph().label_sets[set])) labelled += lengths[set];
        }
        return labelled / std::max(all, 1.0);
    };
    DatasetInfo info = info_of(dataset);
    for (const Flags& flags : info.catalog.vehicles[0].label_flags)
        info.label_shares.push_back(
            share_where([&](const Labels& labels) { return labels.flags().intersects(flags); }));
    for (const Dimension dimension : dimensions)
        info.limit_shares.push_back(
            share_where([&](const Labels& labels) { return labels.limit(dimension).has_value(); }));
    return info;
}

Verification verify_dataset(const std::filesystem::path& dataset, std::size_t queries, std::uint64_t seed,
                            Progress& progress) {
    const Dataset opened = Dataset::open(dataset);
    progress.begin("Checking checksums", 0);
    opened.verify_checksums();
    progress.begin("Checking invariants", 0);
    check_invariants(opened.graph(), opened.catalog());
    for (const MetricChoice metric : opened.metric_choices())
        check_invariants(opened.hierarchy(metric), opened.graph().nodes.size());
    return verify_searches(opened, queries, seed, progress);
}

std::string_view builtin_profile(std::string_view name) { return builtin_profile_text(name); }

}  // namespace sidestep
