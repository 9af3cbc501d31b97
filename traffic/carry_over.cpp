#include "traffic/carry_over.hpp"

#include <fmt/core.h>
#include <algorithm>
#include <utility>

#include "traffic/calibration.hpp"
#include "traffic/speed_rows.hpp"

namespace sidestep {

std::string traffic_file_of(const Dataset& contracted, const Dataset& extracted) {
    const std::size_t metric = contracted.metric_choices().front().speeds;
    const std::vector<MetricWeights> calibrated = stored_calibration_weights(contracted, extracted);
    const Graph graph = calibrated[metric].applied_to(extracted.graph({metric, metric}));
    std::string rows = "from_node,to_node,km/h\n";
    NodeId node = none<NodeId>;
    std::size_t step = 0;
    Length start = 0;
    for (const SegmentCost& segment : contracted.graph().traffic) {
        if (std::exchange(node, segment.node) != segment.node) step = start = 0;
        const auto ids = graph.osm_ids_of(graph.road_of(node));
        const auto id_at_step = [&](std::size_t at) {
            return ids[graph.direction_of(node) == Direction::forward ? at : ids.size() - 1 - at];
        };
        const Cost cost = segment.cost;
        const double seconds = contracted.catalog().to_seconds(cost.duration);
        const double kmh = !cost.is_finite() ? 0
                           : seconds > 0 ? std::min(SpeedRow::max_kmh, 3.6 * to_metres(cost.length) / seconds)
                                         : SpeedRow::max_kmh;
        // A node with traffic lists its unchanged segments too.
        if (cost != graph.cost_between(node, start, start + cost.length))
            rows += fmt::format("{},{},{:.6f}\n", id_at_step(step), id_at_step(step + 1), kmh);
        ++step;
        start += cost.length;
    }
    return rows;
}

}  // namespace sidestep
