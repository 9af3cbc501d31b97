#pragma once

#include <vector>

#include "router/search/hierarchy/filtered_hierarchy.hpp"
#include "router/search/model/search_source.hpp"
#include "router/search/table/cost_batch.hpp"

namespace sidestep {

/// The seeds of each of several terminals.
using SourceLists = std::vector<std::vector<SearchSource>>;

/// Where the upward search from one terminal comes to, by rank, and at what cost.
struct SearchSpace {
    std::vector<SweepArc> below_core;
    std::vector<SweepArc> core_entries;
};

/// One for each list of seeds, searched in parallel.
std::vector<SearchSpace> search_spaces(const FilteredHierarchy& hierarchy, const SourceLists& lists,
                                       Direction direction, const Deadline& deadline);

}  // namespace sidestep
