#pragma once

#include <functional>
#include <vector>

#include "core/graph/graph.hpp"
#include "router/search/model/path.hpp"

namespace sidestep {

/// The part of a node between two offsets from its start.
struct NodePart {
    NodeId node;
    Length from;
    Length to;
};

/// What a path travels of `path.nodes[number]`. The first and the last may be empty.
inline NodePart part_of(const Graph& graph, const Path& path, std::size_t number) {
    const NodeId node = path.nodes[number];
    return {node, number == 0 ? path.start_offset : 0,
            number + 1 == path.nodes.size() ? path.end_offset : graph[node].cost.length};
}

/// Right to about a centimetre, so it can differ from a waypoint's location in the last digit.
Coordinate location_of(const Graph& graph, Position position);

/// The segment on which a position lies, counted in stored order.
std::uint32_t segment_number_at(const Graph& graph, Position position);

/// Continues `line` with the end of each segment. An empty line first gets the start, so it ends up with one
/// point more than there are segments: a single one for a path that does not move.
void append_coordinates(const Graph& graph, const NodePart& part, std::vector<Coordinate>& line);
void append_coordinates(const Graph& graph, const Path& path, std::vector<Coordinate>& line);

/// What is travelled of the line between two OSM nodes, in the order of travel.
struct TravelledSegment {
    NodeId node;
    /// Cut where the part or path begins and ends.
    Coordinate from;
    Coordinate to;
    /// Of the whole segment's ends.
    OsmId from_osm_id;
    OsmId to_osm_id;
    /// Without turns, so that those of a part add up to its `Graph::cost_between`.
    Cost cost;
};

using SegmentVisitor = std::function<void(const TravelledSegment&)>;

void for_segments_of(const Graph& graph, const NodePart& part, const SegmentVisitor& visit);
void for_segments_of(const Graph& graph, const Path& path, const SegmentVisitor& visit);

/// Whether a traffic file changed the speed of one of the node's segments.
bool has_traffic(const Graph& graph, NodeId node);

/// The offset of a road's point from its first, in stored order.
Length offset_of_point(const Graph& graph, RoadId road, std::size_t point);

}  // namespace sidestep
