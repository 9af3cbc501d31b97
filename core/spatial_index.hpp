#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "core/graph.hpp"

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

/// Measures on the plane that touches the Earth at one place: true nearby, and a fair ranking from afar.
class LocalPlane {
public:
    /// Metres east and north of the origin.
    struct Point {
        double x;
        double y;
    };
    /// The point of a segment that is nearest to the origin.
    struct Foot {
        double fraction;
        double squared_metres;
    };

    explicit LocalPlane(Coordinate origin) noexcept;

    Point project(Coordinate point) const noexcept {
        return {static_cast<double>(units_east(origin_, point)) * x_scale_,
                (static_cast<double>(point.y) - origin_.y) * y_scale};
    }
    Foot foot_on(Coordinate from, Coordinate to) const noexcept;
    double squared_metres_to(const Box& box) const noexcept;

private:
    static constexpr double y_scale = metres_per_degree / Coordinate::units_per_degree;

    Coordinate origin_;
    double x_scale_;
};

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
