#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <vector>

#include "core/graph/graph.hpp"
#include "extractor/osm/road_map.hpp"

namespace sidestep {

/// What turns need to know of a node, and the finished graph does not keep.
struct NodeEnds {
    static constexpr std::uint32_t unmarked = std::numeric_limits<std::uint32_t>::max();

    /// In seconds.
    float boarding_time = 0;
    /// The place of its last vertex in `GraphDraft::marked`.
    std::uint32_t end_mark = unmarked;
    /// How it runs there, along the way that it was made from.
    Direction end_direction{};
    /// Where it sets out for, in 256ths of a circle. Nothing if it has no length.
    std::optional<std::uint8_t> start_bearing;
};

/// A graph while it is being built.
struct GraphDraft {
    /// Its arrays of points and its `label_sets` stay empty: those below stand in for them.
    GraphData data;
    ScratchArray<Coordinate> points;
    ScratchArray<OsmId> point_osm_ids;
    Interner<LabelsId, Labels, Labels::Hash> labels;

    /// For each node that is no copy.
    std::vector<NodeEnds> ends;
    std::vector<MarkedVertex> marked;

    /// Valid until an array grows.
    Graph view() const {
        Graph graph = view_of(data);
        graph.points = points;
        graph.point_osm_ids = point_osm_ids;
        graph.label_sets = labels.values();
        return graph;
    }
};

}  // namespace sidestep
