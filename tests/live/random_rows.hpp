#pragma once

#include <algorithm>

#include "dataset/graph/graph.hpp"
#include "router/verify/random_requests.hpp"

namespace sidestep {

/// Rows on some segments of random roads, sorted by node. Those that are no closures have speeds from 3 to
/// 120 km/h.
inline std::vector<RoadSpeed> random_rows(const Graph& graph, RandomRequests& random, std::size_t count,
                                          double closed_share) {
    std::vector<RoadSpeed> rows;
    while (rows.size() < count) {
        const auto node = id_at<NodeId>(random.below(2 * graph.roads.size()));
        if (!graph[node].cost.is_finite()) continue;
        const auto steps = static_cast<std::uint32_t>(graph.points_of(graph.road_of(node)).size() - 1);
        const auto first = static_cast<std::uint32_t>(random.below(steps));
        const float kmh = random.chance(closed_share) ? 0 : static_cast<float>(3 + random.below(118));
        rows.push_back({node, first, static_cast<std::uint32_t>(first + 1 + random.below(steps - first)),
                        std::bit_cast<std::uint32_t>(kmh), 1});
    }
    std::ranges::stable_sort(rows, {}, &RoadSpeed::node);
    return rows;
}

}  // namespace sidestep
