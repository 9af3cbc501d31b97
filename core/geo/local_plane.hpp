#pragma once

#include "core/geo/coordinate.hpp"

namespace sidestep {

/// An equirectangular projection, in metres, centred on one place. Distances from that origin are accurate
/// nearby, and good enough to rank far places.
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
                (static_cast<double>(point.y) - origin_.y) * metres_per_unit};
    }
    Foot foot_on(Coordinate from, Coordinate to) const noexcept;
    double squared_metres_to(const Box& box) const noexcept;

private:
    Coordinate origin_;
    double x_scale_;
};

}  // namespace sidestep
