#pragma once

#include <limits>
#include <optional>
#include <vector>

#include "core/geo/coordinate.hpp"
#include "router/search/model/path.hpp"

namespace sidestep {

/// A heading in degrees, and how far a road may differ from it.
struct BearingRange {
    double bearing;
    double range;
};

enum class Approach : std::uint8_t { unrestricted, curb, opposite };

/// A place as a request gives it.
struct Stop {
    Coordinate location;
    /// Metres.
    double radius = std::numeric_limits<double>::infinity();
    std::optional<BearingRange> bearing;
    Approach approach = Approach::unrestricted;
    /// Whether ferries and the like will do.
    bool snaps_to_any = false;
};

/// A stop, snapped to a road.
///
/// Along a road both lists hold its permitted directions, and those of any road that lies on top of it. At a
/// junction, routes depart on every permitted road that begins there and arrive on every one that ends there,
/// so one list may be empty. Neither holds a copy of a node.
struct Waypoint {
    Stop stop;
    Coordinate location;
    /// From the stop.
    double metres = 0;
    /// The nearest road, and the segment of it in stored order.
    RoadId road{};
    std::uint32_t segment = 0;
    std::vector<Position> departures;
    std::vector<Position> arrivals;
};

}  // namespace sidestep
