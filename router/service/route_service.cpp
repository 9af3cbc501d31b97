#include "router/service/route_service.hpp"

#include "router/search/route/route.hpp"

namespace sidestep {

std::vector<FoundRoute> route_service(const BaseParameters& request, const RouteParameters& parameters,
                                      std::size_t alternatives) {
    const RouteFinder finder{request, parameters};

    std::vector<FoundRoute> routes;
    routes.push_back(finder.find());
    if (alternatives > 0 && request.stops.size() == 2) {
        const std::vector<Waypoint> ends = routes.front().waypoints;
        for (Path& path :
             find_alternatives(finder.query(), ends[0], ends[1], routes.front().paths.front(), alternatives))
            routes.push_back({ends, {std::move(path)}});
    }
    return routes;
}

}  // namespace sidestep
