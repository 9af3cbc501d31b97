#pragma once

#include "extractor/osm/way_relations.hpp"

namespace sidestep {

/// Reads each ferry of a line again, with the line's tags added to its own, and records the lines' durations.
/// A member with no tags becomes a ferry. The map's ways must be sorted, and stay so.
void add_ferry_lines(std::span<const WayRelation> relations, const MemberWays& members,
                     const Profile& profile, WayTable& table, RoadMap& map);

}  // namespace sidestep
