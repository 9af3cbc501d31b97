#pragma once

#include <string_view>
#include <vector>

#include "router/service/parameters.hpp"

namespace sidestep {

/// Up to `count` places and streets whose names have a word that begins with each word of `name`. Whole names
/// come first, then whole words; among equals, those that are large or near the stop.
std::vector<NamedPlace> search_service(const BaseParameters& request, std::string_view name,
                                       std::size_t count);

}  // namespace sidestep
