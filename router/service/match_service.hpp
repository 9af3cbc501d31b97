#pragma once

#include <vector>

#include "router/search/match/match.hpp"
#include "router/service/parameters.hpp"

namespace sidestep {

/// The parameters of the service `match`. The request's stops are the trace's points, and a stop's radius is
/// its standard error in metres.
struct MatchParameters {
    /// Seconds, never falling: one for each stop, or none.
    std::vector<double> timestamps;
    /// The indices of the stops that begin and end legs. They must all fall in the first matching. If this is
    /// empty, every matched stop ends a leg.
    std::vector<std::size_t> leg_ends;
    MatchOptions options;
    /// Only the areas count.
    PenaltyParameters penalties;
};

/// The matchings of a trace: one for each part that could be matched without a break.
struct MatchResult {
    /// At least one.
    std::vector<Matching> matchings;
    /// The positions of the parameters' `leg_ends` in the first matching.
    std::vector<std::size_t> leg_ends;
};

/// Matches the trace to the roads. Throws `NoSegment` if no point is near a road, and else `NoMatch` if there
/// is no matching or one of `leg_ends` is left out.
MatchResult match_service(const BaseParameters& request, const MatchParameters& parameters);

}  // namespace sidestep
