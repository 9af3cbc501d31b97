#pragma once

#include <functional>

#include "router/service/parameters.hpp"
#include "router/service/request_error.hpp"

namespace sidestep {

/// Tests whether the request has an answer under other rules, with or without its areas. It must snap the
/// stops again, because other rules permit other roads.
using RouteTrial = std::function<bool(const Rules& rules, bool keeps_areas)>;

/// Builds the error `NoRoute`, naming a smallest set of rules whose lifting gives a route. It tries the rules
/// that the request states first, then the preset's defaults too. The number of trials is bounded, so the set
/// may not be the smallest when there are many rules.
RequestError no_route_error(const BaseParameters& request, bool has_areas, const RouteTrial& has_route);

}  // namespace sidestep
