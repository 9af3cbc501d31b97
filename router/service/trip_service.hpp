#pragma once

#include "router/search/trip/trip.hpp"
#include "router/service/parameters.hpp"

namespace sidestep {

/// The quickest order in which to visit the stops, and its route. Throws `NoTrips` with the rules that block
/// it.
Trip trip_service(const BaseParameters& request, const TourShape& shape);

}  // namespace sidestep
