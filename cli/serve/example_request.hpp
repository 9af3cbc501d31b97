#pragma once

#include <array>
#include <optional>
#include <string>

#include "router/api/api.hpp"

namespace sidestep {

/// The path and query of a route request that `api` has been seen to answer, between `ends` if they are
/// given. It is `/info` on a map where no route was found.
std::string example_request(const Api& api, std::optional<std::array<Coordinate, 2>> ends = {});

}  // namespace sidestep
