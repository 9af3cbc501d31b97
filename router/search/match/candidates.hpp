#pragma once

#include <vector>

#include "dataset/graph/spatial_index.hpp"
#include "router/search/match/match.hpp"

namespace sidestep {

/// A position where the vehicle may have been at a trace point.
struct Candidate {
    Position position;
    /// The distance from the point.
    double metres;
    /// Whether the vehicle may be there in that direction, leaving aside what depends on the time.
    bool is_lawful;
};

/// The bearing of travel at a position.
double heading_at(const Graph& graph, Position position);

/// Finds the roads near a trace's points, in both directions, whatever the map forbids there. It leaves out
/// only what the request avoids.
class CandidateFinder {
public:
    /// `query` must outlive this.
    explicit CandidateFinder(const Query& query);

    /// The projections of the point that are local minima of the distance along a road. A winding road can
    /// have several. They are sorted by node, and no node is a copy.
    std::vector<Candidate> near(const TracePoint& point);
    /// The distance to the nearest road, or `max_metres` if that is less.
    double metres_to_road(Coordinate place, double max_metres) const;

private:
    void find_segments(const TracePoint& point);
    bool is_usable(NodeId node) const;
    bool is_lawful(Position position) const;
    void keep_in_direction(const TracePoint& point, std::vector<Candidate>& candidates) const;

    const Query& query_;
    /// The graph with no traffic, and so with no closures.
    Graph extracted_;
    /// Their `ends` permit all that the request does not avoid.
    Rules rules_;
    /// Those near the last point, in stored order.
    std::vector<NearSegment> segments_;
};

}  // namespace sidestep
