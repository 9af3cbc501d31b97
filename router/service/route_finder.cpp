#include "router/service/route_finder.hpp"

#include <cmath>

#include "router/search/route/route.hpp"
#include "router/search/snap/snap.hpp"
#include "router/service/blocked_by.hpp"
#include "router/service/snapping.hpp"

namespace sidestep {

std::optional<FoundRoute> route_through_stops(const BaseParameters& request, const Rules& rules,
                                              const RequestPenalties& penalties, bool continue_straight) {
    const Query query{request.engine, rules, penalties.penalties(), request.deadline};
    FoundRoute found;
    found.waypoints.reserve(request.stops.size());
    for (const Stop& stop : request.stops) {
        request.deadline.check();
        auto waypoint = snap(query.graph(), rules, stop, query.deadline);
        if (waypoint && query.penalties) waypoint = penalties.outside_areas(query, *std::move(waypoint));
        if (!waypoint) return std::nullopt;
        found.waypoints.push_back(*std::move(waypoint));
    }
    auto paths = find_route(query, found.waypoints, continue_straight);
    if (!paths) return std::nullopt;
    found.paths = *std::move(paths);
    return found;
}

FoundRoute RouteFinder::find() const {
    if (auto found = find(request_.rules)) {
        warn_of_far_stops(request_, found->waypoints);
        return *std::move(found);
    }
    check_snapping();
    throw no_route_error(request_, penalties_, {[&](const Query& looser, std::vector<Waypoint> waypoints) {
                             return find_route(looser, waypoints, continue_straight_);
                         }});
}

/// Throws `NoSegment` for a stop whose radius or bearing finds no road. A stop with neither can fail only
/// through the rules, so it is left to `no_route_error`.
void RouteFinder::check_snapping() const {
    for (std::size_t at = 0; at < request_.stops.size(); ++at) {
        const Stop& stop = request_.stops[at];
        request_.deadline.check();
        if ((std::isfinite(stop.radius) || stop.bearing) &&
            !snap(request_.graph(), request_.rules, stop, request_.deadline))
            throw no_segment_error(request_, at);
    }
}

}  // namespace sidestep
