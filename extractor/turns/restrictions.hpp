#pragma once

#include <vector>

#include "extractor/roads/way_segments.hpp"

namespace sidestep {

/// A path that a turn restriction bans or prescribes: two or more consecutive directed segments, all open.
struct RestrictionPath {
    std::vector<DirectedSegmentId> segments;
    std::vector<TurnRule> rules;
};

/// Resolves the members of each of the map's restrictions into paths. A restriction with no path is counted
/// in `report` and otherwise ignored.
std::vector<RestrictionPath> trace_restrictions(const RoadMap& map, const WaySegments& segments,
                                                ExtractionReport& report);

}  // namespace sidestep
