#pragma once

#include "profiles/tags/readings.hpp"

namespace sidestep {

/// Fills in what a way is called and what it looks like, which no profile has a say in: the texts, `way` and
/// `drives_on_left`.
void describe_way(Tags tags, WayReading& reading);

}  // namespace sidestep
