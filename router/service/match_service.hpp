#pragma once

#include <vector>

#include "router/search/match/match.hpp"
#include "router/service/parameters.hpp"

namespace sidestep {

/// The stops are the trace's points. A stop's radius is its standard error.
struct MatchParameters {
    /// Seconds, never falling: one for each stop, or none.
    std::vector<double> timestamps;
    /// The stops that must be matched, in one piece, and that begin and end legs. Empty if all matched ones
    /// do.
    std::vector<std::size_t> leg_ends;
    MatchOptions options;
};

struct MatchResult {
    /// At least one.
    std::vector<Matching> matchings;
    /// The positions of the parameters' `leg_ends` in the first matching.
    std::vector<std::size_t> leg_ends;
};

MatchResult match_service(const BaseParameters& request, const MatchParameters& parameters);

}  // namespace sidestep
