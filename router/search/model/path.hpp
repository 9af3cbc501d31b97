#pragma once

#include <span>
#include <vector>

#include "core/graph/cost.hpp"
#include "core/graph/ids.hpp"
#include "core/graph/labels.hpp"

namespace sidestep {

/// A point on one direction of a road.
struct Position {
    NodeId node;
    /// Centimetres from the node's start.
    Length offset;

    friend constexpr bool operator==(Position, Position) = default;
};

/// A path through the turn graph, from a point on its first node to a point on its last.
struct Path {
    /// At least one, each joined to the next by a turn.
    std::vector<NodeId> nodes;
    /// Centimetres from the start of the first node, and of the last.
    Length start_offset = 0;
    Length end_offset = 0;
    Cost cost;
    /// The union of the labels of all its roads and turns.
    Labels labels;
    /// Empty unless the time of travel changed costs. Then it has that of each node's part, and of each turn
    /// between.
    std::vector<Cost> timed_costs;
};

/// A path, and the option of the source that it begins at.
struct FoundPath {
    Path path;
    std::uint32_t option;
};

/// One path from each waypoint to the next.
using Route = std::vector<Path>;

/// A sum of costs, which may be more than a `Cost` holds. Weight and duration are in ticks, and length in
/// centimetres.
struct TotalCost {
    double weight = 0;
    double duration = 0;
    double length = 0;

    void add(Cost cost) {
        weight += cost.weight;
        duration += cost.duration;
        length += cost.length;
    }
};

inline TotalCost total_cost_of(std::span<const Path> paths) {
    TotalCost total;
    for (const Path& path : paths) total.add(path.cost);
    return total;
}

/// The union of the flags that `paths` meet.
inline Flags flags_along(std::span<const Path> paths) {
    Flags met;
    for (const Path& path : paths) met |= path.labels.flags();
    return met;
}

}  // namespace sidestep
