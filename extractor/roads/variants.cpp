#include "extractor/roads/variants.hpp"

namespace sidestep {

void merge_equal_variants(Catalog& catalog, GraphData& data) {
    const std::size_t count = catalog.time_metric_count();
    const auto graph_of = [all = view_of(data), count](std::size_t metric) {
        return all.under_time_metric(metric, count);
    };
    const auto are_equal = [&](std::size_t one, std::size_t other) {
        return catalog.base_of(one) == catalog.base_of(other) &&
               std::ranges::equal(graph_of(one).metric_paces, graph_of(other).metric_paces) &&
               std::ranges::equal(graph_of(one).metric_limits, graph_of(other).metric_limits);
    };
    std::vector<std::size_t> kept;
    std::vector<std::size_t> new_numbers;
    for (std::size_t metric = 0; metric < catalog.metrics.size(); ++metric) {
        const auto twin =
            std::ranges::find_if(kept, [&](std::size_t other) { return are_equal(metric, other); });
        new_numbers.push_back(twin - kept.begin());
        if (twin == kept.end()) kept.push_back(metric);
    }

    std::vector<Metric> metrics;
    std::vector<Pace> paces;
    std::vector<std::uint16_t> limits;
    std::vector<TurnCost> turn_costs;
    for (const std::size_t metric : kept) {
        metrics.push_back(catalog.metrics[metric]);
        if (metric >= count) continue;
        const Graph graph = graph_of(metric);
        paces.insert(paces.end(), graph.metric_paces.begin(), graph.metric_paces.end());
        limits.insert(limits.end(), graph.metric_limits.begin(), graph.metric_limits.end());
        if (metric > 0) turn_costs.insert(turn_costs.end(), graph.turn_costs.begin(), graph.turn_costs.end());
    }
    catalog.metrics = std::move(metrics);
    data.paces = std::move(paces);
    data.pace_limits = std::move(limits);
    data.further_turn_costs = std::move(turn_costs);

    for (Vehicle& vehicle : catalog.vehicles) {
        vehicle.metric.metric = new_numbers[vehicle.metric.metric];
        for (std::size_t& variant : vehicle.variants)
            variant = catalog.metrics[new_numbers[variant]].is_variant ? new_numbers[variant] : 0;
    }
}

}  // namespace sidestep
