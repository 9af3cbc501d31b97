#pragma once

#include <vector>

#include "core/geo/polygon.hpp"
#include "core/graph/graph.hpp"
#include "core/util/deadline.hpp"
#include "router/search/model/penalties.hpp"

namespace sidestep {

/// The parts of roads that lie in `area`, as sorted, disjoint, closed intervals, rounded outwards. An
/// interval of length 0 is a point where a road touches the area.
std::vector<Penalties::Closure> closures_in(const Graph& graph, const Region& area,
                                            const Deadline& deadline = Deadline::never());

}  // namespace sidestep
