#pragma once

#include <span>
#include <vector>

#include "router/search/match/match.hpp"

namespace sidestep {

/// A trace point with roads near it: one observation of the hidden Markov model.
struct Sighting {
    /// Where the vehicle may have been.
    struct Candidate {
        Position position;
        double metres;
    };

    const TracePoint* point;
    /// Sorted by node, and none is a copy.
    std::vector<Candidate> candidates;
    /// The trace leaves here about the way it came.
    bool doubles_back = false;
    /// The metres of travel that it is worth: more than any likely way through it, lest leaving it out be a
    /// short cut, but few if it juts out of a dense trace.
    double support = 0;
};

/// The runs of sightings between the gaps of a trace.
std::vector<std::vector<Sighting>> sight_trace(const Query& query, std::span<const TracePoint> trace,
                                               const MatchOptions& options);

/// The middle one of some numbers, or the upper of two. 0 if there are none.
double median_of(std::vector<double> values);

}  // namespace sidestep
