#pragma once

#include <vector>

#include "core/graph/cost.hpp"
#include "core/graph/ids.hpp"
#include "core/graph/labels.hpp"

namespace sidestep {

/// A point on one direction of a road.
struct Position {
    NodeId node;
    /// From the node's start.
    Length offset;

    friend constexpr bool operator==(Position, Position) = default;
};

/// A way through the turn graph, from a point on its first node to a point on its last.
struct Path {
    /// At least one, each joined to the next by a turn.
    std::vector<NodeId> nodes;
    Length start_offset = 0;
    Length end_offset = 0;
    Cost cost;
    /// Of every road and turn on it.
    Labels labels;
};

/// One path from each waypoint to the next.
using Route = std::vector<Path>;

}  // namespace sidestep
