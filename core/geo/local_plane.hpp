#pragma once

#include <algorithm>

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

inline LocalPlane::Foot LocalPlane::foot_on(Coordinate from, Coordinate to) const noexcept {
    const Point start = project(from);
    const Point step{static_cast<double>(units_east(from, to)) * x_scale_,
                     (static_cast<double>(to.y) - from.y) * metres_per_unit};
    const double along = -(start.x * step.x + start.y * step.y);
    const double whole = step.x * step.x + step.y * step.y;
    const double fraction = std::min(std::max(along, 0.0) / std::max(whole, 1e-30), 1.0);
    const Point foot{start.x + fraction * step.x, start.y + fraction * step.y};
    return {fraction, foot.x * foot.x + foot.y * foot.y};
}

inline double LocalPlane::squared_metres_to(const Box& box) const noexcept {
    const std::int64_t to_west_side = std::int64_t{box.min.x} - origin_.x;
    const std::int64_t from_east_side = std::int64_t{origin_.x} - box.max.x;
    const std::int64_t round_the_globe = 2 * half_turn + std::min(to_west_side, from_east_side);
    const std::int64_t east = std::min(std::max(to_west_side, from_east_side), round_the_globe);
    const std::int64_t north =
        std::max(std::int64_t{box.min.y} - origin_.y, std::int64_t{origin_.y} - box.max.y);
    const double x = static_cast<double>(std::max<std::int64_t>(east, 0)) * x_scale_;
    const double y = static_cast<double>(std::max<std::int64_t>(north, 0)) * metres_per_unit;
    return x * x + y * y;
}

}  // namespace sidestep
