#pragma once

#include "core/hierarchy/hierarchy.hpp"

namespace sidestep {

/// Gives the nodes below the core new ranks, so that those that one search visits lie on few pages of memory.
/// Arcs still lead upwards. Node ids are taken to follow the map.
void renumber_for_locality(HierarchyData& hierarchy);

}  // namespace sidestep
