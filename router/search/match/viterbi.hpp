#pragma once

#include <span>
#include <vector>

#include "router/search/match/observations.hpp"

namespace sidestep {

/// One observation on the Viterbi path, with the position that it was matched to.
struct MatchedObservation {
    /// The observation's index in the run.
    std::size_t observation;
    Position position;
    /// The route from the previous matched observation. Empty for the first, and after a gap.
    Path path;
    std::optional<Violation> violation;
    /// The centimetres of `path` that can be expected to be right.
    double sure_length;
    std::size_t alternatives;
};

/// The most likely sequence of positions for `run`, in a hidden Markov model after Newson and Krumm.
/// `road_speed` is usual for the trace's roads, in centimetres a tick.
///
/// The emission probability is Gaussian in a point's distance from the road. The transition probability is
/// exponential in the route's length and duration, so one search finds all the transitions of a step. Where
/// lawful routes explain the trace badly, the steps are made again with two more kinds of transition: a route
/// that violates the map's rules, and a gap.
std::vector<MatchedObservation> viterbi_path(const Query& query, std::span<const Observation> run,
                                             double road_speed);

}  // namespace sidestep
