#pragma once

#include <vector>

#include "router/service/parameters.hpp"

namespace sidestep {

struct IsochroneParameters {
    enum class Unit : std::uint8_t { minutes, metres };

    Unit unit = Unit::minutes;
    /// How far to travel for each area. All are above 0.
    std::vector<double> limits;
    /// Travels towards the stop, not from it.
    bool is_reverse = false;
};

struct IsochroneResult {
    Waypoint waypoint;
    /// The polygons within each limit, in the order of the limits.
    std::vector<std::vector<Polygon>> areas;
};

IsochroneResult isochrone_service(const BaseParameters& request, const IsochroneParameters& parameters);

}  // namespace sidestep
