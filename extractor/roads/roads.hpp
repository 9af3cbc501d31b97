#pragma once

#include <vector>

#include "extractor/roads/graph_draft.hpp"
#include "extractor/roads/way_segments.hpp"

namespace sidestep {

/// Joins linked way segments into roads, none of which ends where it begins. Fills all of `draft` except its
/// turns, copies, connectivity and spatial index, and moves the data that the draft keeps out of `map`.
///
/// Returns, for each way segment, the node that runs over it forwards.
std::vector<NodeId> build_roads(RoadMap& map, WaySegments& segments, double ticks_per_second,
                                const std::filesystem::path& scratch_folder, GraphDraft& draft);

}  // namespace sidestep
