#pragma once

#include <array>
#include <optional>
#include <string>

#include "router/api/api.hpp"

namespace sidestep {

/// Builds the path and query of a route request, between `ends` if they are given, and checks that `api`
/// answers it. Returns `/info` if no route is found.
std::string example_request(const Api& api, std::optional<std::array<Coordinate, 2>> ends = {});

}  // namespace sidestep
