#pragma once

#include <span>
#include <vector>

#include "router/search/hierarchy_search.hpp"

namespace sidestep {

/// The seeds of each of several terminals.
using SeedLists = std::vector<std::vector<EndSearch::Seed>>;

/// The cost of the shortest permitted path from each source to each target, row after row.
///
/// The parts of the hierarchy above all sources and above all targets are cut out once. Then, for eight of
/// the smaller side at a time, one sweep goes up the one and down the other with no priority queue (RPHAST),
/// joined by a search of the core if that is not contracted. Runs on the caller's TBB arena.
std::vector<Cost> many_to_many(const Layers& layers, const SeedLists& sources, const SeedLists& targets,
                               const Deadline& deadline = Deadline::never());

}  // namespace sidestep
