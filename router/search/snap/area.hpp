#pragma once

#include <vector>

#include "core/geo/polygon.hpp"
#include "core/graph/graph.hpp"
#include "core/util/deadline.hpp"
#include "router/search/model/penalties.hpp"

namespace sidestep {

/// The parts of roads that lie in `area`, rounded outwards, in order. Both ends of a part belong to it, so
/// one of no length is a mere touch. No two of them meet.
std::vector<Penalties::Closure> closures_in(const Graph& graph, const Region& area,
                                            const Deadline& deadline = Deadline::never());

}  // namespace sidestep
