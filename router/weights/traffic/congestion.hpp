#pragma once

#include <string_view>

#include "dataset/graph/path.hpp"

namespace sidestep {

/// Where the speed on a segment comes from.
inline SpeedSource source_of(const Graph& graph, const TravelledSegment& segment) {
    const NodeTraffic traffic = graph.traffic_on(segment.node);
    const bool is_forward = graph.direction_of(segment.node) == Direction::forward;
    return traffic.source_of(is_forward ? segment.number : traffic.segments.size() - 1 - segment.number);
}

/// Mapbox's word for how far traffic has slowed a segment, or `closed`. `extracted` has the map's own speeds.
inline std::string_view congestion_on(const Graph& graph, const Graph& extracted,
                                      const TravelledSegment& segment) {
    if (source_of(graph, segment) == 0) return "unknown";
    if (!segment.cost.is_finite()) return "closed";
    const Cost free = extracted[segment.node].cost;
    if (segment.cost.duration == 0 || free.length == 0) return "low";
    const double share = 1.0 * free.duration / free.length * segment.cost.length / segment.cost.duration;
    return share >= 0.75 ? "low" : share >= 0.5 ? "moderate" : share >= 0.25 ? "heavy" : "severe";
}

}  // namespace sidestep
