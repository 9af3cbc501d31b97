#pragma once

#include <algorithm>

#include "router/search/engine.hpp"
#include "router/verify/random_requests.hpp"

namespace sidestep {

/// Stops between junctions, each on a road of its own. None lies within a via-way restriction, which would
/// tie one leg to the next.
inline std::vector<Waypoint> stops_on_roads(const Query& query, RandomRequests& random, std::size_t count) {
    std::vector<Waypoint> stops;
    while (stops.size() < count) {
        const Waypoint stop = random.waypoint(query.rules).value();
        if (!stop.arrivals.empty() && !is_at_junction(query.graph(), stop.arrivals[0]) &&
            std::ranges::count(query.graph().copied, stop.road,
                               [](NodeId node) { return id_at<RoadId>(index(node) / 2); }) == 0 &&
            std::ranges::count(stops, stop.road, &Waypoint::road) == 0)
            stops.push_back(stop);
    }
    return stops;
}

}  // namespace sidestep
