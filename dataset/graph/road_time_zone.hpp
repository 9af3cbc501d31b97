#pragma once

#include "base/time/time_zone.hpp"
#include "dataset/graph/graph.hpp"

namespace sidestep {

/// The time zone at `place` on `road`. The road's country decides near a border.
TimeZone time_zone_of(const Graph& graph, RoadId road, Coordinate place);

/// The `TimeZone::number` of the zone by whose clocks a road's hourly factor changes.
std::uint16_t pace_zone_of(const Graph& graph, RoadId road);

}  // namespace sidestep
