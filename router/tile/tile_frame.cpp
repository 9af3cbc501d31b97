#include "router/tile/tile_frame.hpp"

#include <cmath>
#include <numbers>

namespace sidestep {

TileFrame::TileFrame(std::uint32_t x, std::uint32_t y, int zoom)
    : zoom_{zoom},
      world_{std::ldexp(TilePoint::extent, zoom)},
      corner_{1.0 * TilePoint::extent * x, 1.0 * TilePoint::extent * y} {}

Box TileFrame::box() const {
    constexpr double far = TilePoint::extent + margin;
    return {unproject({-margin, far}), unproject({far, -margin})};
}

std::optional<TilePoint> TileFrame::place(Coordinate point) const {
    const auto [x, y] = project(point);
    if (std::min(x, y) < 0 || std::max(x, y) >= TilePoint::extent) return std::nullopt;
    return TilePoint{static_cast<std::int32_t>(std::lrint(x)), static_cast<std::int32_t>(std::lrint(y))};
}

TileFrame::ExactPoint TileFrame::project(Coordinate point) const {
    const double sine = std::sin(to_radians(std::clamp(point.lat(), -89.0, 89.0)));
    const double north = std::log((1 + sine) / (1 - sine)) / (4 * std::numbers::pi);
    return {(0.5 + point.lon() / 360) * world_ - corner_.x, (0.5 - north) * world_ - corner_.y};
}

Coordinate TileFrame::unproject(ExactPoint point) const {
    const double north = 0.5 - (point.y + corner_.y) / world_;
    return Coordinate::from_degrees(
        std::clamp((point.x + corner_.x) / world_ * 360 - 180, -180.0, 180.0),
        std::atan(std::sinh(2 * std::numbers::pi * north)) * 180 / std::numbers::pi);
}

std::optional<TileEdge> TileFrame::clip(ExactPoint from, ExactPoint to, int grid_step) {
    double enter = 0;
    double leave = 1;
    for (const auto axis : {&ExactPoint::x, &ExactPoint::y}) {
        const double low = -margin - from.*axis;
        const double high = TilePoint::extent + margin - from.*axis;
        const double step = to.*axis - from.*axis;
        if (step == 0 && (low > 0 || high < 0)) return std::nullopt;
        if (step == 0) continue;
        enter = std::max(enter, (step > 0 ? low : high) / step);
        leave = std::min(leave, (step > 0 ? high : low) / step);
    }
    if (enter >= leave) return std::nullopt;
    const auto at = [&](double along) {
        const auto rounded = [&](double a, double b) {
            return static_cast<std::int32_t>(std::lrint((a * (1 - along) + b * along) / grid_step)) *
                   grid_step;
        };
        return TilePoint{rounded(from.x, to.x), rounded(from.y, to.y)};
    };
    const TileEdge edge{at(enter), at(leave)};
    return edge[0] == edge[1] ? std::nullopt : std::optional{edge};
}

}  // namespace sidestep
