#pragma once

#include <vector>

#include "core/geo/polygon.hpp"
#include "core/graph/graph.hpp"
#include "core/util/deadline.hpp"
#include "router/search/model/penalties.hpp"

namespace sidestep {

/// The penalties that keep paths out of `area`. Its time follows the area's border, not its size. The
/// closures are disjoint, closed intervals, rounded outwards. One of length 0 is a point where a road touches
/// the area.
Penalties avoiding_area(const Graph& graph, Region area, const Deadline& deadline = Deadline::never());

}  // namespace sidestep
