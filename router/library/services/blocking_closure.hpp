#pragma once

#include "router/library/services/checked_request.hpp"

namespace sidestep {

/// The request on the same map with no road closed by a traffic file, or nullopt if it has no traffic.
std::optional<CheckedRequest> without_closures(const CheckedRequest& request);

/// The error `NoRoute` that names the closures of `request` on a route that was found without them.
RequestError closure_error(const CheckedRequest& request, const Route& open_route);

}  // namespace sidestep
