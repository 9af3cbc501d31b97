#pragma once

#include "router/search/trip/trip.hpp"
#include "router/service/parameters.hpp"
#include "router/service/route_finder.hpp"

namespace sidestep {

/// Finds the quickest order in which to visit the stops, and its route. Throws `NoSegment`, or `NoTrips` with
/// the rules that block the trip.
Trip trip_service(const BaseParameters& request, const TourShape& shape, const RouteParameters& parameters);

}  // namespace sidestep
