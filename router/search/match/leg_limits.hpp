#pragma once

#include <limits>

#include "router/search/match/observations.hpp"

namespace sidestep {

/// What a vehicle can plausibly have driven between two observations, judging by the trace alone.
class LegLimits {
public:
    LegLimits() = default;
    /// Both lie in one run. `road_speed` is usual for the trace's roads, in metres a second. With
    /// `is_lenient`, only time rules a detour of 2 km out.
    LegLimits(const Observation& from, const Observation& to, double road_speed, bool is_lenient);

    /// The length of the trace between the two.
    double trace_metres() const { return trace_metres_; }
    /// How far the vehicle may be expected to go from one point to the next.
    double stride_metres() const { return stride_metres_; }
    /// The length at which a route is no likelier than none, even where time leaves little room for one.
    double unlikely_metres() const {
        return std::min(detour_metres_, std::max(2 * fast_metres_, trace_metres_));
    }
    double max_metres() const { return std::min(detour_metres_, fast_metres_); }

    /// Whether a route of this length, and this duration at the map's speeds, is plausible.
    bool permits(double metres, double seconds) const;

private:
    static constexpr double unlimited = std::numeric_limits<double>::infinity();

    double trace_metres_ = 0;
    double stride_metres_ = 0;
    /// The longest route that follows the trace with no detour.
    double direct_metres_ = 0;
    /// Any longer route is a lap, even if there is time for it.
    double detour_metres_ = 0;
    double seconds_ = unlimited;
    /// How far the vehicle gets in that time on any road, and on a fast one.
    double possible_metres_ = unlimited;
    double fast_metres_ = unlimited;
};

}  // namespace sidestep
