#include "dataset/graph/path.hpp"

#include <algorithm>

namespace sidestep {
namespace {

/// One segment of a node: the numbers of its ends among the road's points, their locations, and their
/// offsets.
struct MeasuredSegment {
    std::size_t tail;
    std::size_t head;
    Coordinate from;
    Coordinate to;
    Length start;
    Length end;

    Coordinate at(Length offset) const {
        if (offset >= end) return to;
        if (offset <= start) return from;
        return interpolate(from, to, static_cast<double>(offset - start) / (end - start));
    }
};

/// Calls `visit(MeasuredSegment)` in the order of travel, until it returns false.
void measure_segments(const Graph& graph, NodeId node, auto&& visit) {
    const auto points = graph.points_of(graph.road_of(node));
    const bool is_forward = graph.direction_of(node) == Direction::forward;
    const Length length = graph[node].cost.length;
    MeasuredSegment segment{.head = is_forward ? 0 : points.size() - 1};
    segment.to = points[segment.head];
    for (std::size_t left = points.size() - 1; left > 0; --left) {
        const std::size_t head = is_forward ? segment.head + 1 : segment.head - 1;
        segment = {segment.head, head, segment.to, points[head], segment.end, length};
        if (left > 1)
            segment.end = std::min(length, segment.start + length_between(segment.from, segment.to));
        if (!visit(segment)) return;
    }
}

bool is_whole_node(const Graph& graph, const NodePart& part) {
    return part.from == 0 && part.to == graph[part.node].cost.length;
}

void for_touched_segments(const Graph& graph, const NodePart& part, auto&& visit) {
    const bool is_whole = is_whole_node(graph, part);
    if (!is_whole && part.from == part.to) return;
    measure_segments(graph, part.node, [&](const MeasuredSegment& segment) {
        if (is_whole || segment.end > part.from) visit(segment);
        return is_whole || segment.end < part.to;
    });
}

MeasuredSegment segment_under(const Graph& graph, Position position) {
    MeasuredSegment found{};
    measure_segments(graph, position.node, [&](const MeasuredSegment& segment) {
        found = segment;
        return segment.end < position.offset;
    });
    return found;
}

}  // namespace

void append_whole_node(const Graph& graph, NodeId node, std::vector<Coordinate>& line) {
    const auto points = graph.points_of(graph.road_of(node));
    const std::size_t count = points.size() - 1;
    line.resize(line.size() + count);
    if (graph.direction_of(node) == Direction::forward)
        points.subspan(1, count).copy_to(line.end() - count);
    else
        points.subspan(0, count).copy_to(line.rbegin());
}

Coordinate location_of(const Graph& graph, Position position) {
    return segment_under(graph, position).at(position.offset);
}

std::uint32_t segment_number_at(const Graph& graph, Position position) {
    const MeasuredSegment segment = segment_under(graph, position);
    return std::min(segment.tail, segment.head);
}

void append_coordinates(const Graph& graph, const NodePart& part, std::vector<Coordinate>& line) {
    if (line.empty()) line.push_back(location_of(graph, {part.node, part.from}));
    if (!is_whole_node(graph, part))
        return for_touched_segments(
            graph, part, [&](const MeasuredSegment& segment) { line.push_back(segment.at(part.to)); });
    append_whole_node(graph, part.node, line);
}

void append_coordinates(const Graph& graph, const Path& path, std::vector<Coordinate>& line) {
    // A loop with no unpredictable branch lets the cache misses overlap.
    std::size_t count = 1;
    for (const NodeId node : path.nodes) {
        const auto points = graph.points_of(graph.road_of(node));
        points.prefetch(0);
        count += points.size() - 1;
    }
    if (line.empty()) line.reserve(count);
    for (std::size_t number = 0; number < path.nodes.size(); ++number)
        if (number == 0 || number + 1 == path.nodes.size())
            append_coordinates(graph, part_of(graph, path, number), line);
        else
            append_whole_node(graph, path.nodes[number], line);
}

void for_segments_of(const Graph& graph, const NodePart& part, const SegmentVisitor& visit) {
    const auto osm_ids = graph.osm_ids_of(graph.road_of(part.node));
    for_touched_segments(graph, part, [&](const MeasuredSegment& segment) {
        const Length from = std::max(segment.start, part.from);
        const Length to = std::min(segment.end, part.to);
        visit({part.node, segment.at(from), segment.at(to), osm_ids[segment.tail], osm_ids[segment.head],
               static_cast<std::uint32_t>(std::min(segment.tail, segment.head)),
               graph.cost_between(part.node, from, to)});
    });
}

void for_segments_of(const Graph& graph, const Path& path, const SegmentVisitor& visit) {
    for (std::size_t number = 0; number < path.nodes.size(); ++number) {
        const NodePart part = part_of(graph, path, number);
        if (path.timed_costs.empty()) {
            for_segments_of(graph, part, visit);
            continue;
        }
        const Cost timed = path.timed_costs[2 * number];
        const Cost usual = graph.cost_between(part.node, part.from, part.to);
        const double factor = usual.duration > 0 ? 1.0 * timed.duration / usual.duration : 1;
        Length passed = 0;
        for_segments_of(graph, part, [&](TravelledSegment segment) {
            if (usual.is_finite()) {
                segment.cost.duration = whole_ticks(segment.cost.duration * factor);
            } else {
                // A matched trace may follow a closed road, for which the graph has no cost.
                const Length end = std::min(timed.length, passed + length_between(segment.from, segment.to));
                segment.cost = share_of(timed, passed, end);
                passed = end;
            }
            visit(segment);
        });
    }
}

Length offset_of_point(const Graph& graph, RoadId road, std::size_t point) {
    const auto points = graph.points_of(road);
    Length offset = 0;
    for (std::size_t at = 0; at < point; ++at) offset += length_between(points[at], points[at + 1]);
    return offset;
}

}  // namespace sidestep
