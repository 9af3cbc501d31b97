#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "core/geo/local_plane.hpp"
#include "core/graph/graph.hpp"

// `GraphArrays::index_boxes` is a packed tree: leaves first, then level after level, the root last. Leaf n
// holds the segments that begin at the nth run of 16 `points`, and its `first` is the road in which that run
// begins. Any other box holds the boxes from its `first` up to the `first` of the next.

namespace sidestep {

/// The place of a point on a Hilbert curve. The index is right for any order of roads, and quick for this.
std::uint64_t hilbert_key(Coordinate point) noexcept;

/// Reads only `roads`, `points` and `ways`.
std::vector<IndexBox> build_spatial_index(const Graph& graph);

/// The line from one of a road's points to the next, in stored order.
struct Segment {
    RoadId road;
    std::uint32_t number;
    Coordinate from;
    Coordinate to;
};

inline Segment segment_of(const Graph& graph, RoadId road, std::uint32_t number) {
    const auto points = graph.points_of(road);
    return {road, number, points[number], points[number + 1]};
}

/// Visits, in stored order, each segment whose bounds touch `box` and whose class is `least` or better.
void for_segments_in(const Graph& graph, const Box& box, const std::function<void(const Segment&)>& visit,
                     RoadClass least = RoadClass::steps);

/// Visits, in order and once, each road that has such a segment.
void for_roads_in(const Graph& graph, const Box& box, const std::function<void(RoadId)>& visit,
                  RoadClass least = RoadClass::steps);

struct NearSegment : Segment {
    /// How far along it the nearest point lies.
    double fraction;
    /// To that point, on the `LocalPlane` of the place asked for.
    double metres;
};

/// Visits the segments within `radius` metres of `place`, the nearest leaves first. `visit` returns the
/// radius that is still of interest, and must not start another such search.
void for_segments_near(const Graph& graph, Coordinate place, double radius,
                       const std::function<double(const NearSegment&)>& visit);

}  // namespace sidestep
