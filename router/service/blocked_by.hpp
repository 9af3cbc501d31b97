#pragma once

#include <functional>

#include "router/service/parameters.hpp"
#include "router/service/request_error.hpp"

namespace sidestep {

/// Whether the request has an answer under other rules, with or without its areas. It snaps the stops afresh.
using RouteTrial = std::function<bool(const Rules& rules, bool keeps_areas)>;

/// `NoRoute`, with a smallest set of the request's own rules whose lifting gives a route, or failing that, of
/// those and the vehicle's defaults. The number of trials is bounded; past that, the set may be larger.
RequestError no_route_error(const BaseParameters& request, bool has_areas, const RouteTrial& has_route);

}  // namespace sidestep
