#pragma once

#include "profiles/tags/readings.hpp"

namespace sidestep {

/// Fills in the parts of `reading` that do not depend on the profile: the texts, `way` and `drives_on_left`.
void describe_way(Tags tags, WayReading& reading);

}  // namespace sidestep
