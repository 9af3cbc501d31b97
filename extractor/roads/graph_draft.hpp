#pragma once

#include <cstdint>
#include <limits>
#include <optional>
#include <vector>

#include "core/graph/graph.hpp"
#include "extractor/osm/road_map.hpp"

namespace sidestep {

/// The facts about a node's two ends that building turns needs, and that the finished graph does not keep.
struct NodeEnds {
    static constexpr std::uint32_t untagged = std::numeric_limits<std::uint32_t>::max();

    /// The seconds that it takes to board, if the node is a ferry or train.
    float boarding_time = 0;
    /// The index of the node's last vertex in `GraphDraft::tagged`, or `untagged`.
    std::uint32_t end_vertex = untagged;
    /// The node's direction at its last vertex, relative to the OSM way there.
    Direction end_direction{};
    /// The bearing at the node's start, in 256ths of a circle. Empty if the node has no length.
    std::optional<std::uint8_t> start_bearing;
};

/// A graph while it is being built.
struct GraphDraft {
    /// The graph's arrays. Those of points and `label_sets` stay empty: the next three members replace them.
    GraphData data;
    ScratchArray<Coordinate> points;
    ScratchArray<OsmId> point_osm_ids;
    Interner<LabelsId, Labels, Labels::Hash> labels;

    /// One entry for each node, except copies.
    std::vector<NodeEnds> ends;
    std::vector<TaggedVertex> tagged;

    /// A view of the graph so far, valid until an array grows.
    Graph view() const {
        Graph graph = view_of(data);
        graph.points = points;
        graph.point_osm_ids = point_osm_ids;
        graph.label_sets = labels.values();
        return graph;
    }
};

}  // namespace sidestep
