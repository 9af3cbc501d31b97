#pragma once

#include <cmath>
#include <cstdint>
#include <limits>
#include <optional>
#include <vector>

#include "base/geo/bearing.hpp"
#include "base/geo/coordinate.hpp"
#include "dataset/graph/catalog.hpp"
#include "dataset/graph/path.hpp"

namespace sidestep {

/// A place as a request gives it, with its constraints on snapping.
struct Stop {
    Coordinate location;
    /// How far to look for a road, in metres.
    double radius = std::numeric_limits<double>::infinity();
    std::optional<BearingRange> bearing;
    Approach approach = Approach::unrestricted;
    /// Whether the stop may also snap to ferries and the like, as with `snapping=any`.
    bool snaps_to_any = false;
    /// Whether a stop that the request's rules cut off may move as far as one that the map cuts off, as with
    /// `snapping=reachable`.
    bool moves_to_reachable = false;
    /// Whether the request says `unlimited`, and does not merely leave the radius out.
    bool is_radius_unlimited = false;
    /// The seconds that a route stays there, unless it begins or ends there.
    double service_time = 0;
};

inline std::uint64_t service_ticks_of(const Catalog& catalog, const Stop& stop) {
    return std::llround(stop.service_time * catalog.ticks_per_second);
}

/// A stop, snapped to a road: OSRM's phantom node.
///
/// Between junctions, `departures` and `arrivals` both hold the road's permitted directions, and those of any
/// road that lies on top of it. At a junction, routes depart on every permitted road that begins there and
/// arrive on every one that ends there, so one list may be empty. Neither holds a copy of a node. A place
/// that can be reached but not left, or the reverse, may get one of the lists from another road: see
/// `Placements`.
struct Waypoint {
    Stop stop;
    Coordinate location;
    /// The distance from the stop to `location`.
    double metres = 0;
    /// The nearest road, and the index of its nearest segment in stored order.
    RoadId road{};
    std::uint32_t segment = 0;
    std::vector<Position> departures;
    std::vector<Position> arrivals;
    /// Whether the request's own rules shut the stop out. It then has no positions, and is never moved.
    bool is_unserved = false;
    /// Set only if no road of any kind is nearer to the stop, so that no rule can have moved it.
    bool is_on_nearest_road = false;
    /// Set for a place that can be reached but not left, or the reverse, and so has its departures and its
    /// arrivals on different roads: the metres between them.
    std::optional<double> gap;
};

/// Whether a route from `from` has reached `to` without moving. Positions cannot tell this at a junction,
/// where the departures and the arrivals lie on different nodes.
inline bool is_same_place(const Waypoint& from, const Waypoint& to) {
    return from.location == to.location && !from.is_unserved && !to.is_unserved && !to.stop.bearing &&
           to.stop.approach == Approach::unrestricted;
}

}  // namespace sidestep
