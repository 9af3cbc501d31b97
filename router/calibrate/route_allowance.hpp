#pragma once

#include <span>

#include "router/calibrate/stretches.hpp"

namespace sidestep {

/// How much longer the trips' own roads take, under `calibration`, than the best routes between their ends.
///
/// Drivers stray a little from the best route, and a search favours the roads whose speeds are overrated. So
/// speeds that are right for each road still make routes too quick, by this factor. It is the mean over a
/// sample, leaves out trips that went far out of their way, and is 1 for too few trips.
double route_allowance(const Query& query, const Graph& base, const Calibration& calibration,
                       std::span<const MatchedTrip* const> trips);

}  // namespace sidestep
