#pragma once

#include <span>
#include <vector>

#include "router/search/dijkstra/bounded_dijkstra.hpp"
#include "router/search/match/observations.hpp"

namespace sidestep {

/// One sighting of the likeliest way.
struct MatchedSighting {
    /// Its position in the run.
    std::size_t sighting;
    Position position;
    /// From the one before, without its cost and labels. Empty for the first.
    Path path;
    std::size_t alternatives;
};

/// The likeliest way along as much of the start of `run` as hangs together: two or more sightings, or none.
///
/// A way's score is its negative log-likelihood: Gaussian in each point's distance from the road, and linear
/// in the price of the travel between them. Being linear, all of one step's transitions take a single search.
std::vector<MatchedSighting> likeliest_way(const Query& query, std::span<const Sighting> run,
                                           BoundedDijkstra::Metric metric);

}  // namespace sidestep
