#pragma once

#include "router/library/services/itinerary.hpp"
#include "router/search/trip/trip.hpp"

namespace sidestep {

/// Snaps a request's stops under `rules`, and finds the route through them. It does not say why there is
/// none.
std::optional<FoundRoute> try_route(CheckedRequest& request, const Rules& rules, bool continue_straight);

/// The route under the request's own rules. Throws `NoSegment`, or `NoRoute` with the rules that block it.
FoundRoute route_or_refuse(CheckedRequest& request, bool continue_straight);

/// The quickest order in which to visit the stops, and its route. Throws `NoSegment`, or `NoTrips` with the
/// rules that block it.
Trip trip_or_refuse(CheckedRequest& request, const TourShape& shape, bool continue_straight);

}  // namespace sidestep
