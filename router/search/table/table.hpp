#pragma once

#include <span>
#include <vector>

#include "router/search/engine/query.hpp"
#include "router/search/model/waypoint.hpp"

namespace sidestep {

/// The cost of the route from each source to each target, row after row; not finite where there is none.
/// Waypoints that are stranded on a scrap of road are moved, in place. Runs on the caller's TBB arena.
std::vector<Cost> find_table(const Query& query, std::span<Waypoint> sources, std::span<Waypoint> targets);

}  // namespace sidestep
