#include "router/weights/traffic/speeds.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "router/weights/traffic/segment_costs.hpp"

namespace sidestep {
namespace {

void store_layer(const Graph& usual, const TrafficLayer& layer, MetricWeights& weights) {
    const Graph graph = usual.under(&layer);
    std::vector<NodeWeights> all(graph.nodes.size());
    for (std::size_t node = 0; node < all.size(); ++node) {
        const Cost cost = graph[id_at<NodeId>(node)].cost;
        all[node] = {cost.weight, cost.duration};
    }
    weights.node_weights = std::move(all);
    weights.segments = layer.segments;
    weights.sources = layer.sources;
}

}  // namespace

AppliedSpeeds apply_speeds(std::span<const SpeedFile> files, const Dataset& extracted,
                           std::vector<MetricWeights> calibrated) {
    AppliedSpeeds result{std::move(calibrated)};
    const RoadIndex roads{extracted.graph()};
    std::vector<RoadSpeed> rows;
    for (const SpeedFile& file : files) {
        result.stored.files.push_back(file.source_name());
        MatchedSpeeds matched = match_speeds(file, result.stored.files.size(), extracted, roads);
        merge_rows(rows, matched.rows);
        result.report.files.push_back(std::move(matched.report));
        result.report.dated_rows +=
            std::ranges::count_if(file.rows, [](const SpeedRow& row) { return row.validity != 0; });
    }
    std::ranges::copy_if(rows, std::back_inserter(result.stored.dated), &RoadSpeed::is_dated);
    std::erase_if(rows, [](const RoadSpeed& row) { return row.is_dated(); });

    if (rows.empty() && result.stored.dated.empty()) result.stored = {};

    result.weights.resize(extracted.catalog().time_metric_count());
    if (rows.empty()) return result;
    for (std::size_t metric = 0; metric < result.weights.size(); ++metric) {
        MetricWeights& weights = result.weights[metric];
        const SegmentCoster coster{extracted.catalog(), metric,
                                   weights.applied_to(extracted.extracted_graph(metric))};
        store_layer(coster.usual(), *coster.layer_of(rows, RowKind::speeds), weights);
    }
    const MetricWeights& first = result.weights.front();
    result.report.segments = first.sources.size() - std::ranges::count(first.sources, 0);
    result.report.closed_segments = std::ranges::count_if(
        first.segments, [](const SegmentCost& segment) { return !segment.cost.is_finite(); });
    return result;
}

std::string SpeedsReport::to_text() const {
    std::uint64_t rows = 0;
    std::string details =
        dated_rows > 0 ? fmt::format("{} of the rows hold only at their times.\n", dated_rows) : "";
    for (const MatchReport& file : files) {
        rows += file.rows;
        details += file.remarks();
    }
    if (rows == 0)
        return "The traffic file has no rows, so the map's own speeds apply and no road is closed.\n";
    return fmt::format("Read {} rows of speeds, which set {} segments and close {} of them.\n{}", rows,
                       segments, closed_segments, details);
}

}  // namespace sidestep
