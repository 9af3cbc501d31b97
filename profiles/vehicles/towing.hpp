#pragma once

#include "profiles/tags/timing.hpp"

namespace sidestep {

/// Gives `attributes`, which were read for vehicles without a trailer, the size limits of `towing` for those
/// with one. Limits that differ become scoped bans.
void join_towing_limits(const EdgeAttributes& towing, EdgeAttributes& attributes);

}  // namespace sidestep
