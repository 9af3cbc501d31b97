#pragma once

#include <optional>
#include <vector>

#include "dataset/files/section_file.hpp"
#include "dataset/graph/graph.hpp"

namespace sidestep {

/// The name of a metric's section in the `hierarchy` file: `records` for metric 0, `records.1` for metric 1.
inline std::string section_of_metric(std::string_view name, std::size_t metric) {
    return std::string{name} + (metric == 0 ? "" : '.' + std::to_string(metric));
}

/// What a calibration and traffic files change in one time metric. An empty array changes nothing.
struct MetricWeights {
    /// `node_weights` and `turn_costs` replace the graph's arrays of those names.
    std::vector<NodeWeights> node_weights;
    std::vector<TurnCost> turn_costs;
    std::vector<SegmentCost> segments;
    std::vector<SpeedSource> sources;
    std::optional<HourlyPaces> hourly_paces;

    Graph applied_to(Graph graph) const;
    void write(SectionWriter& file, std::size_t metric) const;
};

/// What a dataset stores of its traffic files, beside the weights that they give.
struct StoredTraffic {
    /// Throws `Error` if the sections are damaged.
    static StoredTraffic read(const SectionFile& file, const Graph& graph);
    void write(SectionWriter& file) const;

    /// The name of each `SpeedSource` from 1 on.
    std::vector<std::string> files;
    /// The rows that hold only at times, sorted by node. No weight includes them.
    std::vector<RoadSpeed> dated;
};

/// Applies the `MetricWeights` in a `hierarchy` file.
Graph with_stored_weights(Graph graph, const SectionFile& file, std::size_t metric);

/// A graph whose weights are lengths, with the durations of `timed`. It owns a copy of the turn costs, in
/// which every weight is 0.
class DistanceGraph {
public:
    explicit DistanceGraph(Graph timed);
    DistanceGraph(const DistanceGraph&) = delete;

    const Graph& view() const { return graph_; }

private:
    std::vector<TurnCost> turn_costs_;
    Graph graph_;
};

}  // namespace sidestep
