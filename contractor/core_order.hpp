#pragma once

#include <cstdint>
#include <vector>

#include "core/hierarchy/hierarchy.hpp"

namespace sidestep {

/// The order in which the core is customised: its nodes, counted from its first. The result is the same for
/// any number of threads.
std::vector<std::uint32_t> core_order_of(const Hierarchy& hierarchy);

}  // namespace sidestep
