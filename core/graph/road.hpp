#pragma once

#include <array>
#include <cstdint>

#include "core/geo/coordinate.hpp"
#include "core/graph/cost.hpp"
#include "core/graph/ids.hpp"

// The records of a graph, as they lie on disk. None has padding, so that equal graphs have equal bytes.

namespace sidestep {

/// From the most to the least important. The numbers are stored.
enum class RoadClass : std::uint8_t {
    motorway,
    trunk,
    primary,
    secondary,
    tertiary,
    unclassified,
    residential,
    living_street,
    service,
    track,
    cycleway,
    path,
    steps,
};

enum class TravelMode : std::uint8_t { ordinary, ferry, train, pushing };

enum class Circle : std::uint8_t { no, roundabout, rotary };

/// What a road is called and what it looks like, as opposed to what it costs.
struct Way {
    TextId name{};
    TextId ref{};
    TextId pronunciation{};
    /// The signs towards each `Direction`, worded as OSRM's `destinations`: "A 1, A 3: Lisboa, Braga".
    std::array<TextId, 2> destinations{};
    /// The number of the exit that this ramp is.
    TextId exits{};
    RoadClass road_class = RoadClass::unclassified;
    Circle circle = Circle::no;
    std::array<TravelMode, 2> mode{};
    /// 0 where unknown.
    std::uint8_t lanes = 0;
    bool is_link = false;
    bool drives_on_left = false;
    /// False for ferries and the like, where a waypoint snaps only on request.
    bool is_startpoint = true;

    friend constexpr bool operator==(const Way&, const Way&) = default;
};

struct Road {
    std::uint64_t first_point;
    /// At least 2, both junctions included.
    std::uint32_t point_count;
    WayId way;
    JunctionId from;
    JunctionId to;
};

/// One direction of a road. Its weight is `unreachable` where no vehicle may travel that way.
struct Node {
    Cost cost;
    LabelsId labels;
};

struct TurnCost {
    Weight weight = 0;
    Duration duration = 0;
    /// Those of the turn alone: of the point where it is made, and of the bans on it.
    LabelsId labels{};

    constexpr Cost cost() const noexcept { return {weight, duration, 0}; }
    friend constexpr bool operator==(const TurnCost&, const TurnCost&) = default;
};

struct Turn {
    NodeId to;
    TurnCostId cost;
};

/// How a node hangs together with the rest of the map, for one vehicle's preset.
///
/// A piece is a strongly connected component over all that the preset may use at a route's ends.
struct Connectivity {
    /// It leads to, or is reached from, a piece that is no scrap. Sizes are ignored.
    std::uint8_t leaves : 1 = 0;
    std::uint8_t arrives : 1 = 0;
    /// It leads to, or is reached from, the main part of a piece only by way of a road or gate that is open
    /// at the ends alone, and so belongs to that road or gate.
    std::uint8_t leaves_by_gate : 1 = 0;
    std::uint8_t arrives_by_gate : 1 = 0;
    std::uint8_t unused : 4 = 0;
};

/// One segment of a node whose speed a traffic file changed. Such a node has one for each of its segments.
struct SegmentCost {
    NodeId node;
    /// Its weight is `unreachable` if the segment is closed.
    Cost cost;
};

/// An entry of the spatial index.
struct IndexBox {
    Box box;
    /// What lies inside; see `spatial_index.hpp`.
    std::uint32_t first;
    RoadClass best_class;
    std::array<std::uint8_t, 3> unused{};
};

}  // namespace sidestep
