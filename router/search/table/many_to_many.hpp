#pragma once

#include <vector>

#include "router/search/table/search_space.hpp"

namespace sidestep {

/// The cost of the shortest permitted path from each source to each target, row after row.
///
/// Each terminal is searched upwards once, through a customised core too. Then eight of the smaller side at a
/// time, as the lanes of a vector, meet the other side in buckets. A flat core takes one more search for each
/// such batch. Runs on the caller's TBB arena.
std::vector<Cost> many_to_many(const FilteredHierarchy& hierarchy, const SourceLists& sources,
                               const SourceLists& targets, const Deadline& deadline = Deadline::never());

}  // namespace sidestep
