#pragma once

#include "extractor/osm/road_map.hpp"

namespace sidestep {

/// Adds straight ways across each of the map's areas, between the vertices where other ways meet it and round
/// the corners that are in between. No path between two such vertices is then a tenth longer than it need be.
/// An area with more than 100 of them keeps just its outline.
void add_area_crossings(RoadMap& map);

}  // namespace sidestep
