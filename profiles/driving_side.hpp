#pragma once

#include "core/geo/coordinate.hpp"

namespace sidestep {

/// Whether traffic keeps left at a place. The outlines are rough: right on islands, but within about 100 km
/// of a land border between the two rules they can be wrong.
bool lies_in_left_hand_traffic(Coordinate place);

}  // namespace sidestep
