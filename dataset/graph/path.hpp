#pragma once

#include <functional>
#include <span>
#include <vector>

#include "dataset/graph/cost.hpp"
#include "dataset/graph/graph.hpp"
#include "dataset/graph/ids.hpp"
#include "dataset/graph/labels.hpp"

namespace sidestep {

/// A point on one direction of a road.
struct Position {
    NodeId node;
    /// Centimetres from the node's start.
    Length offset;

    friend constexpr bool operator==(Position, Position) = default;
};

/// A path through the turn graph, from a point on its first node to a point on its last.
struct Path {
    /// At least one, each joined to the next by a turn.
    std::vector<NodeId> nodes;
    /// Centimetres from the start of the first node, and of the last.
    Length start_offset = 0;
    Length end_offset = 0;
    Cost cost;
    /// The union of the labels of all its roads and turns.
    Labels labels;
    /// Empty unless the time of travel changed costs. Then entry 2n is the cost of the travelled part of node
    /// n, and entry 2n + 1 that of the turn after it.
    std::vector<Cost> timed_costs;
};

/// A path, and the position in the source's `Terminal::options` at which it begins.
struct FoundPath {
    Path path;
    std::uint32_t option;
};

/// One path from each waypoint to the next.
using Route = std::vector<Path>;

/// A sum of costs, which may be more than a `Cost` holds. Weight and duration are in ticks, and length in
/// centimetres.
struct TotalCost {
    double weight = 0;
    double duration = 0;
    double length = 0;

    void add(Cost cost) {
        weight += cost.weight;
        duration += cost.duration;
        length += cost.length;
    }
};

inline TotalCost total_cost_of(std::span<const Path> paths) {
    TotalCost total;
    for (const Path& path : paths) total.add(path.cost);
    return total;
}

/// The union of the flags of `paths`.
inline Flags flags_along(std::span<const Path> paths) {
    Flags met;
    for (const Path& path : paths) met |= path.labels.flags();
    return met;
}

/// The part of a node between two offsets from its start, in centimetres.
struct NodePart {
    NodeId node;
    Length from;
    Length to;
};

/// The part of `path.nodes[number]` that the path travels. The first and the last part may be empty.
inline NodePart part_of(const Graph& graph, const Path& path, std::size_t number) {
    const NodeId node = path.nodes[number];
    return {node, number == 0 ? path.start_offset : 0,
            number + 1 == path.nodes.size() ? path.end_offset : graph[node].cost.length};
}

inline bool is_at_junction(const Graph& graph, Position position) {
    return position.offset == 0 || position.offset >= graph[position.node].cost.length;
}

/// The coordinate of a position. It is accurate to about a centimetre, so it can differ from a waypoint's
/// location in the last digit.
Coordinate location_of(const Graph& graph, Position position);

/// The index of the segment on which a position lies, counted in stored order.
std::uint32_t segment_number_at(const Graph& graph, Position position);

/// Appends all points of a node but the first.
void append_whole_node(const Graph& graph, NodeId node, std::vector<Coordinate>& line);

/// Appends the end of each travelled segment to `line`, after the start if `line` is empty. A path that does
/// not move adds only that start.
void append_coordinates(const Graph& graph, const NodePart& part, std::vector<Coordinate>& line);
void append_coordinates(const Graph& graph, const Path& path, std::vector<Coordinate>& line);

/// The travelled part of a segment, the straight line between two OSM nodes, in the order of travel.
struct TravelledSegment {
    NodeId node;
    /// The segment's ends, clipped to the part or path.
    Coordinate from;
    Coordinate to;
    /// The OSM nodes at the ends of the whole segment.
    OsmId from_osm_id;
    OsmId to_osm_id;
    /// The segment's index on its road, counted in stored order.
    std::uint32_t number;
    /// Excludes turns, so that the costs of a part's segments add up to its `Graph::cost_between`.
    Cost cost;
};

using SegmentVisitor = std::function<void(const TravelledSegment&)>;

/// Visits each travelled segment, in the order of travel.
void for_segments_of(const Graph& graph, const NodePart& part, const SegmentVisitor& visit);
void for_segments_of(const Graph& graph, const Path& path, const SegmentVisitor& visit);

/// The distance in centimetres along a road from its first stored point to point number `point`.
Length offset_of_point(const Graph& graph, RoadId road, std::size_t point);

}  // namespace sidestep
