#pragma once

#include <span>
#include <vector>

#include "router/search/match/candidates.hpp"

namespace sidestep {

/// 130 km/h, in metres a second. A leg is faster only if the trace keeps that speed up, on a fast road.
inline constexpr double usual_top_speed = 36;

/// A trace point with roads near it: one observation of the hidden Markov model.
struct Observation {
    const TracePoint* point;
    std::vector<Candidate> candidates;
    /// The steps of the trace from the start of the run, and their length. Points with no road near count
    /// too.
    std::size_t steps = 0;
    double trace_metres = 0;
    /// The usual length of a step here.
    double stride_metres = 0;
    /// By how much the nearest road is longer than the straight line between its ends.
    double bend_metres = 0;
    /// With timestamps, in metres a second: the speed on arrival, and how much of it the steps before or
    /// after bear out.
    double speed = 0;
    double sustained_speed = 0;
    /// Where a coarse clock repeats the last timestamp: the most time that can have passed, or 0 if it never
    /// moves.
    double clock_seconds = 0;
    /// Whether the trace leaves this point in about the direction from which it came.
    bool doubles_back = false;
    /// The penalty for treating the point as an outlier, in metres of travel. It exceeds any likely route
    /// through the point, so that skipping it saves nothing, but is small for a spike in a dense trace.
    double skip_penalty_metres = 0;
};

/// Splits a trace at its gaps into runs of two or more observations. Points with no road near are left out.
std::vector<std::vector<Observation>> observations_of(const Query& query, std::span<const TracePoint> trace,
                                                      const MatchOptions& options);

}  // namespace sidestep
