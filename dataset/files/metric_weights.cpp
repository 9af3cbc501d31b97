#include "dataset/files/metric_weights.hpp"

#include <nlohmann/json.hpp>

namespace sidestep {

Graph MetricWeights::applied_to(Graph graph) const {
    if (!node_weights.empty()) graph.node_weights = node_weights;
    if (!turn_costs.empty()) graph.turn_costs = turn_costs;
    if (hourly_paces) graph.hourly_paces = &*hourly_paces;
    graph.traffic = segments;
    graph.traffic_sources = sources;
    return graph;
}

void MetricWeights::write(SectionWriter& file, std::size_t metric) const {
    file.add({section_of_metric("traffic_weights", metric), std::span{node_weights}});
    file.add({section_of_metric("traffic_segments", metric), std::span{segments}});
    file.add({section_of_metric("traffic_sources", metric), std::span{sources}});
    file.add({section_of_metric("turn_costs", metric), std::span{turn_costs}});
    if (hourly_paces) file.add({section_of_metric("hourly_paces", metric), std::span{&*hourly_paces, 1}});
}

StoredTraffic StoredTraffic::read(const SectionFile& file, const Graph& graph) {
    const auto names = file.verified_section<char>("traffic_files");
    const auto rows = file.verified_section<RoadSpeed>("dated_speeds");
    StoredTraffic traffic{.dated = {rows.begin(), rows.end()}};
    if (!names.empty()) nlohmann::json::parse(names).get_to(traffic.files);
    if (std::ranges::any_of(rows, [&](const RoadSpeed& row) {
            return index(row.node) >= 2 * graph.roads.size() || row.source > traffic.files.size();
        }))
        file.fail_as_damaged("its dated speeds are out of range");
    return traffic;
}

void StoredTraffic::write(SectionWriter& file) const {
    if (files.empty()) return;
    const std::string names =
        nlohmann::json(files).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
    file.add({"traffic_files", std::span{names}});
    file.add({"dated_speeds", std::span{dated}});
}

Graph with_stored_weights(Graph graph, const SectionFile& file, std::size_t metric) {
    const auto replace = [&]<class Item>(std::span<const Item>& array, std::string_view name) {
        if (const auto stored = file.optional_section<Item>(section_of_metric(name, metric)); !stored.empty())
            array = stored;
    };
    replace(graph.node_weights, "traffic_weights");
    replace(graph.traffic, "traffic_segments");
    replace(graph.traffic_sources, "traffic_sources");
    replace(graph.turn_costs, "turn_costs");
    std::span<const HourlyPaces> hourly_paces;
    replace(hourly_paces, "hourly_paces");
    graph.hourly_paces = hourly_paces.data();
    return graph;
}

DistanceGraph::DistanceGraph(Graph timed)
    : turn_costs_{timed.turn_costs.begin(), timed.turn_costs.end()}, graph_{std::move(timed)} {
    for (TurnCost& cost : turn_costs_) cost.weight = 0;
    graph_.turn_costs = turn_costs_;
    graph_.minimises_distance = true;
}

}  // namespace sidestep
