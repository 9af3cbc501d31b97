#include "router/service/snapping.hpp"

#include <tbb/parallel_for.h>

#include <cmath>

#include "router/search/snap/snap.hpp"

namespace sidestep {

std::vector<Waypoint> snap_stops(const BaseParameters& request) {
    constexpr std::size_t stops_per_task = 64;
    std::vector<std::optional<Waypoint>> snapped(request.stops.size());
    const auto snap_range = [&](const tbb::blocked_range<std::size_t>& range) {
        for (std::size_t at = range.begin(); at != range.end(); ++at) {
            request.deadline.check();
            snapped[at] = snap(request.graph(), request.rules, request.stops[at], request.deadline);
            if (!snapped[at]) break;
        }
    };
    const tbb::blocked_range<std::size_t> all{0, snapped.size(), stops_per_task};
    if (all.is_divisible())
        tbb::parallel_for(all, snap_range);
    else
        snap_range(all);

    std::vector<Waypoint> waypoints;
    waypoints.reserve(snapped.size());
    for (auto& waypoint : snapped) {
        if (!waypoint) throw no_segment_error(request, waypoints.size());
        waypoints.push_back(*std::move(waypoint));
    }
    return waypoints;
}

bool is_far_from_stop(const Waypoint& waypoint) {
    constexpr double far_metres = 1000;
    return waypoint.metres > far_metres && !std::isfinite(waypoint.stop.radius);
}

void warn_of_far_stops(const BaseParameters& request, std::span<const Waypoint> waypoints) {
    constexpr std::size_t max_warnings = 100;
    for (std::size_t at = 0; at < waypoints.size() && request.warnings.size() < max_warnings; ++at)
        if (is_far_from_stop(waypoints[at]))
            request.warnings.push_back(
                {warning_code::far_from_road,
                 fmt::format("Coordinate {} is {:.1f} km from the nearest road that the request can use.", at,
                             waypoints[at].metres / 1000),
                 at});
}

RequestError no_segment_error(const BaseParameters& request, std::size_t position) {
    const Stop& stop = request.stops[position];
    const bool has_radius = std::isfinite(stop.radius);
    // VROOM reads the number that follows these first words.
    return RequestError{
        error_code::no_segment,
        "Could not find a matching segment for coordinate {}: no road that the request allows lies {}{}. {}",
        position,
        has_radius ? fmt::format("within {} m", stop.radius) : "on the map",
        stop.bearing ? " in that direction" : "",
        has_radius     ? "Move the point, or widen radiuses."
        : stop.bearing ? "Widen bearings."
                       : "Avoid fewer labels, or give a smaller size."}
        .blaming({position});
}

}  // namespace sidestep
