#pragma once

#include <array>
#include <optional>

#include "router/search/engine/engine.hpp"

namespace sidestep {

/// Two places, well apart, that the dataset's first vehicle has a route between. Nothing if none is found
/// soon.
std::optional<std::array<Coordinate, 2>> example_stops(const Engine& engine, const Deadline& deadline);

}  // namespace sidestep
