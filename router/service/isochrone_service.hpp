#pragma once

#include <vector>

#include "router/service/parameters.hpp"

namespace sidestep {

/// The parameters of the service `isochrone`.
struct IsochroneParameters {
    enum class Unit : std::uint8_t { minutes, metres };

    Unit unit = Unit::minutes;
    /// How far to travel for each area, in `unit`. All are above 0.
    std::vector<double> limits;
    /// Travels towards the stop, not from it.
    bool is_reverse = false;
    /// Only the areas count.
    PenaltyParameters penalties;
};

/// The snapped stop, and the areas around it.
struct IsochroneResult {
    Waypoint waypoint;
    /// The polygons within each limit, in the order of the limits.
    std::vector<std::vector<Polygon>> areas;
};

/// Finds the area within each limit of the request's only stop. Throws `NoSegment` if that does not snap.
IsochroneResult isochrone_service(const BaseParameters& request, const IsochroneParameters& parameters);

}  // namespace sidestep
