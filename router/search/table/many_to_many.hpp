#pragma once

#include <vector>

#include "router/search/table/search_space.hpp"

namespace sidestep {

/// The cost of the shortest permitted path from each source to each target, row after row.
///
/// Each terminal is searched upwards once. Then eight of the smaller side at a time, as the lanes of a
/// vector, meet the other side: below the core in buckets (Knopp and others), in a contracted core by one
/// sweep up and one down (RPHAST), and in a flat core by a search. Runs on the caller's TBB arena.
std::vector<Cost> many_to_many(const FilteredHierarchy& hierarchy, const SourceLists& sources,
                               const SourceLists& targets, const Deadline& deadline = Deadline::never());

}  // namespace sidestep
