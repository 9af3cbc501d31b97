#pragma once

#include <vector>

#include "extractor/roads/way_segments.hpp"

namespace sidestep {

/// A run of two or more shanks, each open and each beginning where the one before ends, that a restriction
/// bans or prescribes.
struct RestrictedRun {
    std::vector<ShankId> shanks;
    std::vector<RestrictionReading> readings;
};

/// Follows the members of each of the map's restrictions. Those that lead nowhere are counted in `report`,
/// and bind no one.
std::vector<RestrictedRun> trace_restrictions(const RoadMap& map, const Stretches& stretches,
                                              ExtractionReport& report);

}  // namespace sidestep
