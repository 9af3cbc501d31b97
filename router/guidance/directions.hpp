#pragma once

#include "router/guidance/step.hpp"
#include "router/search/engine/query.hpp"
#include "router/search/model/waypoint.hpp"

namespace sidestep {

/// Turn-by-turn directions along `path`, which `query` found from one waypoint to the other.
Directions find_directions(const Query& query, const Path& path, const Waypoint& from, const Waypoint& to);

}  // namespace sidestep
