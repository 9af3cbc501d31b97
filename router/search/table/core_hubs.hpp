#pragma once

#include <span>

#include "router/search/table/search_space.hpp"

namespace sidestep {

/// Continues the search spaces of up to `batch_size` terminals through a customised core. Their core entries
/// are replaced by hubs in the core, numbered by height: those whose upward distance is the true one.
void add_core_hubs(const FilteredHierarchy& hierarchy, Direction direction,
                   std::span<const std::uint32_t> terminals, std::span<SearchSpace> spaces);

}  // namespace sidestep
