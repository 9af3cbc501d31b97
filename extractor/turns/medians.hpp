#pragma once

#include <vector>

#include "extractor/roads/graph_draft.hpp"

namespace sidestep {

/// Every U-turn of two quick turns: from a one-way road or onto one, over roads that are together shorter
/// than `narrow_median` metres. Each path has the node before those roads, theirs, and the node after them.
std::vector<std::vector<NodeId>> find_median_u_turns(const GraphDraft& draft, double narrow_median);

}  // namespace sidestep
