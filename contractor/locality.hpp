#pragma once

#include "core/hierarchy/hierarchy.hpp"

namespace sidestep {

/// Renumbers the ranks below the core, so that one search touches few pages of memory. Arcs still lead
/// upwards. It works best if nodes that are near on the map have near ids.
void renumber_for_locality(HierarchyData& hierarchy);

}  // namespace sidestep
