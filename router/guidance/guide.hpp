#pragma once

#include "core/catalog.hpp"
#include "core/graph.hpp"
#include "router/guidance/step.hpp"
#include "router/search/path.hpp"
#include "router/search/waypoint.hpp"

namespace sidestep {

/// Turn-by-turn directions along `path`, which leads from one waypoint to the other under `rules`.
Directions guide(const Graph& graph, const Rules& rules, const Path& path, const Waypoint& from,
                 const Waypoint& to);

}  // namespace sidestep
