#pragma once

#include <optional>

#include "router/search/engine/query.hpp"
#include "router/search/snap/snap.hpp"

// A query with a time snaps to roads that are open at some times. These functions serve a stop whose road
// turns out to be closed.

namespace sidestep {

/// Whether the waypoint's road is closed in each direction at the query's time. False with no time.
bool is_closed_at_time(const Query& query, const Waypoint& waypoint);

/// The query with no time, under which every timed ban holds, even at the ends.
Query with_all_timed_bans(const Query& query);

/// Where the waypoint would lie if every timed ban held. Returns nullopt if that is where it lies, or if the
/// query has no time.
std::optional<Waypoint> move_off_timed_roads(const Query& query, const Waypoint& waypoint, Role role);

}  // namespace sidestep
