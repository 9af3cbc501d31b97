#include "router/search/match/leg_limits.hpp"

#include <algorithm>

namespace sidestep {

LegLimits::LegLimits(const Observation& from, const Observation& to, double road_speed, bool is_lenient)
    : trace_metres_{to.trace_metres - from.trace_metres} {
    constexpr double max_speed = 70;
    constexpr double max_guessed_stride = 5000;
    constexpr double lenient_metres = 2000;
    const double noise = from.point->search_radius() + to.point->search_radius();
    const auto steps = static_cast<double>(to.steps - from.steps);
    double stride = std::max(from.stride_metres, to.stride_metres);

    const double passed = to.point->time ? *to.point->time - *from.point->time : 0;
    if (passed > 0 || to.clock_seconds > 0) {
        seconds_ = passed > 0 ? passed : to.clock_seconds;
        stride = std::max({from.speed, to.speed, road_speed / 2}) * seconds_ / steps;
        const double speed = std::min(1.25 * to.sustained_speed, max_speed);
        possible_metres_ =
            std::max(usual_top_speed * seconds_, std::min(speed, usual_top_speed) * seconds_ + noise);
        fast_metres_ = std::max(possible_metres_, speed * seconds_ + noise);
    }
    stride_metres_ = std::max(trace_metres_ / steps, std::min(stride, max_guessed_stride));
    // Points with no road near show where the vehicle went, although the map has no road there.
    const double roadless_points = steps - static_cast<double>(&to - &from);
    const double bends =
        roadless_points > 0 ? 0 : std::min(from.bend_metres + to.bend_metres, 6 * trace_metres_);
    direct_metres_ = 1.2 * (trace_metres_ + bends) + noise;
    const double excursion = 60 + (roadless_points > 1 ? 1 : 2.3) * stride_metres_;
    detour_metres_ = direct_metres_ + std::max(excursion, is_lenient ? lenient_metres : 0);
}

bool LegLimits::permits(double metres, double seconds) const {
    if (metres > max_metres()) return false;
    if (metres > possible_metres_) return seconds <= 2 * seconds_;
    // Drivers can be much quicker than the map says, above all at junctions.
    return metres <= direct_metres_ || seconds <= 2.5 * seconds_ + 30;
}

}  // namespace sidestep
