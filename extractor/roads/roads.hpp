#pragma once

#include <vector>

#include "extractor/roads/graph_draft.hpp"
#include "extractor/roads/way_segments.hpp"

namespace sidestep {

/// Joins linked stretches into roads, none of which ends where it begins, and fills all of `draft` but its
/// turns, copies, reaches and index. Takes from `map` what the draft keeps.
///
/// Returns, for each stretch, the node that runs over it forwards.
std::vector<NodeId> build_roads(RoadMap& map, Stretches& stretches, double ticks_per_second,
                                const std::filesystem::path& scratch_folder, GraphDraft& draft);

}  // namespace sidestep
