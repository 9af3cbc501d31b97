#include "router/search/match/candidates.hpp"

#include <algorithm>

#include "router/search/snap/snap.hpp"

namespace sidestep {
namespace {

constexpr std::size_t max_segments_near = 128;

/// The centimetres from the first stored point of its road to the projection on a segment.
Length offset_of_projection(const Graph& graph, const NearSegment& segment) {
    // Six decimals can then name a junction.
    constexpr Length junction_tolerance = 10;
    const Length length = graph.nodes[index(node_of(segment.road, Direction::forward))].length;
    const Length offset = offset_of_point(graph, segment.road, segment.number) +
                          std::lround(segment.fraction * length_between(segment.from, segment.to));
    return offset <= junction_tolerance ? 0 : offset + junction_tolerance >= length ? length : offset;
}

}  // namespace

CandidateFinder::CandidateFinder(const Query& query)
    : query_{query},
      extracted_{query.engine.dataset().extracted_graph(query.engine.metric().speeds)},
      rules_{query.rules} {
    rules_.ends = unavoided_labels(query);
}

bool CandidateFinder::is_usable(NodeId node) const {
    const Node own = extracted_[node];
    const Node open = own.cost.is_finite() ? own : extracted_[reversed(node)];
    return open.cost.is_finite() && rules_.ends.permits(extracted_[open.labels]);
}

bool CandidateFinder::is_lawful(Position position) const {
    const Graph& graph = query_.graph();
    const auto [node, offset] = position;
    const Node whole = graph[node];
    if (!query_.rules.ends.permits(graph[whole.labels])) return false;
    if (whole.cost.is_finite() || !graph.has_traffic(node)) return whole.cost.is_finite();
    // Traffic may close just some segments of a road.
    return graph
        .cost_between(node, offset - std::min<Length>(offset, 1), std::min(offset + 1, whole.cost.length))
        .is_finite();
}

void CandidateFinder::find_segments(const TracePoint& point) {
    double radius = point.search_radius() + 0.02;
    const auto keep_nearest = [&] {
        std::ranges::nth_element(segments_, segments_.begin() + max_segments_near, {}, &NearSegment::metres);
        radius = segments_[max_segments_near].metres;
        segments_.resize(max_segments_near);
    };
    std::size_t visited = 0;
    const auto add = [&](const NearSegment& segment) {
        if (++visited % 4096 == 0) query_.deadline.check();
        const NodeId node = node_of(segment.road, Direction::forward);
        if (segment.from == segment.to || !(is_usable(node) || is_usable(reversed(node)))) return radius;
        segments_.push_back(segment);
        if (segments_.size() == 2 * max_segments_near) keep_nearest();
        return radius;
    };
    segments_.clear();
    for_segments_near(extracted_, point.stop.location, radius, std::cref(add));
    if (segments_.size() > max_segments_near) keep_nearest();
    std::ranges::sort(segments_, {}, [](const NearSegment& one) { return std::pair{one.road, one.number}; });
}

/// Applies the point's bearing and approach as snapping does. Against a one-way, only a bearing can be told.
void CandidateFinder::keep_in_direction(const TracePoint& point, std::vector<Candidate>& candidates) const {
    std::vector<NodeId> nodes;
    for (const Waypoint& place : snap_many(extracted_, rules_, point.search_area(), max_segments_near))
        for (const auto* positions : {&place.departures, &place.arrivals})
            for (const Position position : *positions) nodes.push_back(position.node);
    std::erase_if(candidates, [&](const Candidate& candidate) {
        if (extracted_[candidate.position.node].cost.is_finite())
            return std::ranges::count(nodes, candidate.position.node) == 0;
        const std::optional<BearingRange>& wanted = point.stop.bearing;
        return wanted && std::abs(turn_angle(wanted->bearing, heading_at(extracted_, candidate.position))) >
                             wanted->range;
    });
}

std::vector<Candidate> CandidateFinder::near(const TracePoint& point) {
    find_segments(point);
    std::vector<Candidate> candidates;
    candidates.reserve(2 * segments_.size());
    const auto adjoin = [&](std::size_t second) {
        return second > 0 && second < segments_.size() &&
               segments_[second - 1].road == segments_[second].road &&
               segments_[second - 1].number + 1 == segments_[second].number;
    };
    for (std::size_t at = 0; at < segments_.size(); ++at) {
        const NearSegment& segment = segments_[at];
        if ((adjoin(at) && segments_[at - 1].metres <= segment.metres) ||
            (adjoin(at + 1) && segments_[at + 1].metres < segment.metres) ||
            (query_.penalties != nullptr &&
             query_.penalties->closes(extracted_, segment.road, segment.number,
                                      interpolate(segment.from, segment.to, segment.fraction))))
            continue;
        const Position forward{node_of(segment.road, Direction::forward),
                               offset_of_projection(extracted_, segment)};
        for (const Position position : {forward, turned_round(extracted_, forward)})
            if (const bool lawful = is_lawful(position); lawful || is_usable(position.node))
                candidates.push_back({position, segment.metres, lawful});
    }
    if (point.stop.bearing || point.stop.approach != Approach::unrestricted)
        keep_in_direction(point, candidates);
    std::ranges::sort(candidates, {}, [](const Candidate& one) {
        return std::pair{one.position.node, one.position.offset};
    });
    return candidates;
}

double CandidateFinder::metres_to_road(Coordinate place, double max_metres) const {
    const auto measure = [&](const NearSegment& segment) {
        if (is_usable(node_of(segment.road, Direction::forward)))
            max_metres = std::min(max_metres, segment.metres);
        return max_metres;
    };
    for_segments_near(extracted_, place, max_metres, std::cref(measure));
    return max_metres;
}

double heading_at(const Graph& graph, Position position) {
    const Segment segment =
        segment_of(graph, graph.road_of(position.node), segment_number_at(graph, position));
    return graph.direction_of(position.node) == Direction::forward ? bearing(segment.from, segment.to)
                                                                   : bearing(segment.to, segment.from);
}

}  // namespace sidestep
