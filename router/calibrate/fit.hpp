#pragma once

#include <span>

#include "router/calibrate/stretches.hpp"

namespace sidestep {

/// Finds the factors that best explain the trips' real times. Each stays near 1 unless much driving speaks
/// against that. The metric is left unnamed.
Calibration fit_calibration(std::span<const MatchedTrip* const> trips);

/// The seconds that a request with a time would give for some stretches.
double predicted_seconds(const Calibration& calibration, std::span<const Stretch> stretches);

}  // namespace sidestep
