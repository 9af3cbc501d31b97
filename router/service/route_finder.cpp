#include "router/service/route_finder.hpp"

#include <cmath>

#include "router/search/route/route.hpp"
#include "router/search/snap/snap.hpp"
#include "router/service/blocked_by.hpp"
#include "router/service/snapping.hpp"

namespace sidestep {

FoundRoute RouteFinder::find() const {
    if (auto found = find(request_.rules)) return *std::move(found);
    check_snapping();
    // The trials leave out discouraged labels, which block nothing and would slow each search.
    const Penalties areas{.closures = penalties_.penalties() ? penalties_.penalties()->closures
                                                             : std::vector<Penalties::Closure>{}};
    throw no_route_error(request_, !areas.empty(), [&](const Rules& rules, bool keeps_areas) {
        return find(rules, keeps_areas && !areas.empty() ? &areas : nullptr).has_value();
    });
}

std::optional<FoundRoute> RouteFinder::find(const Rules& rules, const Penalties* penalties) const {
    const Query query{request_.engine, rules, penalties, request_.deadline};
    FoundRoute found;
    found.waypoints.reserve(request_.stops.size());
    for (const Stop& stop : request_.stops) {
        request_.deadline.check();
        auto waypoint = snap(query.graph(), rules, stop, query.deadline);
        if (waypoint && penalties) waypoint = penalties_.outside_areas(query, *std::move(waypoint));
        if (!waypoint) return std::nullopt;
        found.waypoints.push_back(*std::move(waypoint));
    }
    auto paths = find_route(query, found.waypoints, continue_straight_);
    if (!paths) return std::nullopt;
    found.paths = *std::move(paths);
    return found;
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
