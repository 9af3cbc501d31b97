#pragma once

#include "router/service/parameters.hpp"

namespace sidestep {

/// Reads a request's `local_time` by the clocks at its first stop, or at its last for a time of arrival.
/// Call it once the stops are known.
void localise_time(BaseParameters& request);

}  // namespace sidestep
