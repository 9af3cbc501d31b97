#pragma once

#include <vector>

#include "router/search/ends.hpp"
#include "router/search/lanes.hpp"
#include "router/search/layers.hpp"

namespace sidestep {

/// The seeds of each of several terminals.
using SeedLists = std::vector<std::vector<EndSearch::Seed>>;

/// Where the upward search from one terminal comes to, by rank, and at what cost.
struct SearchSpace {
    std::vector<SweepArc> below_core;
    std::vector<SweepArc> core_entries;
};

/// One for each list of seeds, searched in parallel.
std::vector<SearchSpace> search_spaces(const Layers& layers, const SeedLists& lists, Direction direction,
                                       const Deadline& deadline);

}  // namespace sidestep
