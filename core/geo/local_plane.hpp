#pragma once

#include "core/geo/coordinate.hpp"

namespace sidestep {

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

}  // namespace sidestep
