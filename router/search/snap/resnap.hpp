#pragma once

// Re-snapping of stops whose nearest road cannot be used. Routes, tables and isochrones share it, and so
// agree.

#include <functional>
#include <memory>
#include <optional>

#include "router/search/engine.hpp"
#include "router/search/snap/snap.hpp"

namespace sidestep {

/// How far a waypoint may shift and still count as the same address.
inline constexpr double max_extra_metres = 40;

/// Whether a waypoint lies in one of the query's avoided areas, or on one of its avoided ways.
inline bool is_avoided(const Query& query, const Waypoint& waypoint) {
    return query.penalties != nullptr &&
           query.penalties->closes(query.graph(), waypoint.road, waypoint.segment, waypoint.location);
}

/// As `snap_many`, but skips places that are avoided or unwanted. It looks at a few thousand segments at
/// most.
std::vector<Waypoint> snap_to_open_roads(const Query& query, const Stop& stop, std::size_t count,
                                         const std::function<bool(const Waypoint&)>& is_unwanted = {});

/// Returns `waypoint` unless it is avoided, and else the nearest place that is not, if one is near.
std::optional<Waypoint> move_to_open_road(const Query& query, Waypoint waypoint);

/// The places at which a stop may be served, in the order of trial. A placement that finds no other road
/// gives the same waypoint as the placement before it.
enum class Placement : std::uint8_t {
    nearest,
    /// Moved off a small component of the map: see `move_off_small_component`. Its departures and arrivals
    /// are the same in each role, and may have a `Waypoint::gap`.
    connected,
    /// Moved off roads where the query's size, load or avoided labels confine it to under 1,000 nodes. It
    /// goes at most 40 m further from the stop, or `max_move_metres` with `Stop::moves_to_reachable`.
    unconfined,
    /// Where the stop would snap if every timed ban were in force.
    always_open,
};

/// The placements of one waypoint, each found when it is first asked for.
class Placements {
public:
    /// A waypoint whose `Waypoint::gap` would be over `max_gap` moves instead.
    Placements(Waypoint nearest, Role role, double max_gap = INFINITY)
        : nearest_{std::move(nearest)}, role_{role}, max_gap_{max_gap} {}

    /// Placements that give the same waypoint return the same object. Each call must have the same rules.
    const Waypoint& at(const Query& query, Placement placement);

private:
    std::optional<Waypoint> find(const Query& query, Placement placement);

    Waypoint nearest_;
    Role role_;
    double max_gap_;
    /// Indexed by `Placement`, from `connected` on. An entry is null if its placement found no other road.
    std::vector<std::unique_ptr<const Waypoint>> moved_;
};

/// The placements of the two ends of a leg or of a table's cell.
struct Attempt {
    Placement from;
    Placement to;
};

/// The pairs of placements to try for two stops, in order, until one gives a route.
std::span<const Attempt> attempts_for(const Query& query);

/// Whether the waypoint's road is closed in each direction at the query's time. False with no time.
bool is_closed_at_time(const Query& query, const Waypoint& waypoint);

/// The query with no time, under which every timed ban holds, even at the ends, and so does every dated row
/// that the trip may meet.
Query with_all_timed_bans(const Query& query);

/// The centimetres of road that a waypoint reaches, or is reached from, as its role needs. The result is the
/// largest `std::uint64_t` if the search reaches 1,000 nodes, so that the waypoint is not confined.
std::uint64_t extent_of(const Query& query, const Waypoint& waypoint, Role role);

/// Whether each position of a waypoint is public, and leads on to 1,000 nodes (for a target) or is reached
/// from as many (for a source). Then no waypoint that has a route with it is confined.
bool is_thoroughfare(const Query& query, const Waypoint& waypoint, Role role);

}  // namespace sidestep
