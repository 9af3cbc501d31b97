#pragma once

#include <vector>

#include "router/search/hierarchy/filtered_hierarchy.hpp"
#include "router/search/model/search_source.hpp"
#include "router/search/table/cost_batch.hpp"

namespace sidestep {

/// The search sources of each of several terminals.
using SourceLists = std::vector<std::vector<SearchSource>>;

/// The nodes that the upward search from one terminal reaches, by rank, with their costs.
struct SearchSpace {
    /// The nodes at which a path can turn from upwards to downwards.
    std::vector<SweepArc> hubs;
    std::vector<SweepArc> core_entries;
};

/// Searches from each list of sources as far as the core, in parallel.
std::vector<SearchSpace> search_spaces(const FilteredHierarchy& hierarchy, const SourceLists& lists,
                                       Direction direction, const Deadline& deadline);

}  // namespace sidestep
