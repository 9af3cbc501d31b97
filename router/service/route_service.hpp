#pragma once

#include "router/service/route_finder.hpp"

namespace sidestep {

/// Finds the best route through the stops, then up to `alternatives` others if there are only two stops.
/// Throws as `RouteFinder::find` does.
std::vector<FoundRoute> route_service(const BaseParameters& request, const RouteParameters& parameters,
                                      std::size_t alternatives = 0);

}  // namespace sidestep
