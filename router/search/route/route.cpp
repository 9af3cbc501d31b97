#include "router/search/route/route.hpp"

#include <algorithm>

#include "router/search/route/route_builder.hpp"
#include "router/search/snap/resnap.hpp"

namespace sidestep {
namespace {

Role role_of_stop(std::size_t stop, std::size_t count) {
    return stop == 0 ? Role::source : stop + 1 == count ? Role::target : Role::via;
}

}  // namespace

std::optional<Route> find_route(const Query& query, std::span<Waypoint> waypoints, bool continue_straight) {
    RouteBuilder builder{query, waypoints, continue_straight};
    std::optional<Route> route = builder.build();
    if (route) return route;

    struct MovableStop {
        Placements placements;
        Placement placement = Placement::nearest;
        /// The placement that another leg needs. Later attempts may move the stop on, but not back.
        Placement needed = Placement::nearest;
        /// The last attempt for the leg that begins here.
        std::size_t attempt = 0;
    };
    // Only a route that may turn at its stops must agree with a table, and so may have to jump far.
    const double max_gap = continue_straight ? max_extra_metres : INFINITY;
    std::vector<MovableStop> stops;
    stops.reserve(waypoints.size());
    for (std::size_t at = 0; at < waypoints.size(); ++at)
        stops.push_back({{waypoints[at], role_of_stop(at, waypoints.size()), max_gap}});
    // A placement that leaves this leg's positions alone is skipped, since it could only disturb the other
    // leg.
    const auto place = [&](std::size_t at, Placement wanted, std::vector<Position> Waypoint::*positions) {
        MovableStop& stop = stops[at];
        const Waypoint& waypoint = stop.placements.at(query, std::max(wanted, stop.needed));
        // A search from a time of arrival needs the arrivals at a leg's start too.
        const bool gains_arrivals = waypoints[at].arrivals.empty() && !waypoint.arrivals.empty();
        if (waypoint.*positions == waypoints[at].*positions && !gains_arrivals) return false;
        stop.placement = std::max(wanted, stop.needed);
        waypoints[at] = waypoint;
        builder.forget(at);
        return true;
    };

    const std::span<const Attempt> attempts = attempts_for(query);
    for (std::size_t leg = builder.next_leg(); ++stops[leg].attempt < attempts.size();) {
        const Attempt attempt = attempts[stops[leg].attempt];
        const bool has_start_moved = place(leg, attempt.from, &Waypoint::departures);
        if (!place(leg + 1, attempt.to, &Waypoint::arrivals) && !has_start_moved) continue;
        route = builder.build();
        if (route) break;
        if (builder.next_leg() == leg) continue;
        for (const std::size_t end : {leg, leg + 1}) stops[end].needed = stops[end].placement;
        leg = builder.next_leg();
    }
    return route;
}

std::uint64_t ticks_of_journey(const Catalog& catalog, std::span<const Waypoint> waypoints,
                               std::span<const Path> paths) {
    std::uint64_t ticks = 0;
    for (std::size_t leg = 0; leg < paths.size(); ++leg)
        ticks += paths[leg].cost.duration + (leg > 0 ? service_ticks_of(catalog, waypoints[leg].stop) : 0);
    return ticks;
}

}  // namespace sidestep
