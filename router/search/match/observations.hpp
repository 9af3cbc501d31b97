#pragma once

#include <span>
#include <vector>

#include "router/search/match/match.hpp"

namespace sidestep {

/// A trace point with roads near it: one observation of the hidden Markov model.
struct Observation {
    /// A position where the vehicle may have been, and its distance from the point.
    struct Candidate {
        Position position;
        double metres;
    };

    const TracePoint* point;
    /// Sorted by node. No node is a copy.
    std::vector<Candidate> candidates;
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
