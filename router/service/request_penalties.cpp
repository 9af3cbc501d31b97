#include "router/service/request_penalties.hpp"

#include <algorithm>

#include "router/search/snap/area.hpp"
#include "router/search/snap/snap.hpp"

namespace sidestep {

RequestPenalties::RequestPenalties(const BaseParameters& request, const PenaltyParameters& parameters)
    : areas_{parameters.areas}, penalties_{.discouraged = parameters.discouraged} {
    std::vector<Polygon> polygons;
    for (const auto& area : areas_) polygons.insert(polygons.end(), area.begin(), area.end());
    if (polygons.empty()) return;
    region_.emplace(polygons);
    refuse_stops_inside(request);
    penalties_.closures = closures_in(request.graph(), *region_, request.deadline);
}

void RequestPenalties::refuse_stops_inside(const BaseParameters& request) const {
    for (std::size_t stop = 0; stop < request.stops.size(); ++stop) {
        request.deadline.check();
        if (const Coordinate point = request.stops[stop].location; is_inside(point))
            throw inside_error("Waypoint", stop, point);
    }
}

std::optional<Waypoint> RequestPenalties::outside_areas(const Query& query, Waypoint waypoint) const {
    if (!is_inside(waypoint.location)) return waypoint;
    for (const std::size_t count : {16, 256, 4'096}) {
        query.deadline.check();
        for (Waypoint& other : snap_many(query.graph(), query.rules, waypoint.stop, count, query.deadline))
            if (!is_inside(other.location)) return std::move(other);
    }
    return std::nullopt;
}

void RequestPenalties::move_outside_areas(const BaseParameters& request,
                                          std::vector<Waypoint>& waypoints) const {
    for (std::size_t stop = 0; stop < waypoints.size(); ++stop) {
        if (!is_inside(waypoints[stop].location)) continue;
        auto moved = outside_areas(request.query(), waypoints[stop]);
        if (!moved) throw inside_error("Every road near waypoint", stop, waypoints[stop].location);
        waypoints[stop] = *std::move(moved);
    }
}

RequestError RequestPenalties::inside_error(std::string_view what, std::size_t stop, Coordinate point) const {
    const auto area = std::ranges::find_if(
        areas_, [&](const std::vector<Polygon>& polygons) { return Region{polygons}.contains(point); });
    RequestError error{error_code::no_route,
                       "{} {} lies inside avoid_area {}, counting from 0. Move one of them.", what, stop,
                       area - areas_.begin()};
    error.blocked_by.emplace_back("avoid_area");
    error.coordinates = {stop};
    return error;
}

}  // namespace sidestep
