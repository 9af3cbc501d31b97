#pragma once

#include "router/guidance/instruction.hpp"

namespace sidestep {

inline constexpr auto arrow_reach = static_cast<Length>(100 * NodeSigns::arrow_reach_metres);

/// The turn lanes before `views[at]`, and which of them the path may use. `next` is the instruction there, or
/// else the next one, or null. There are none where the arrows are for a later junction, or where none fits
/// the path.
std::vector<Lane> find_lanes(const Graph& graph, std::span<const IntersectionView> views, std::size_t at,
                             const Instruction* next);

}  // namespace sidestep
