#pragma once

#include "extractor/osm/road_map.hpp"

namespace sidestep {

/// Whether any way has a condition that may name public holidays.
bool needs_holiday_regions(const RoadMap& map);

/// Gives each such way the tag `region_tag`, if all of it lies in one of `RoadMap::regions`.
void add_holiday_regions(RoadMap& map);

}  // namespace sidestep
