#pragma once

#include "dataset/graph/catalog.hpp"
#include "dataset/graph/graph.hpp"

namespace sidestep {

/// Removes each variant that has, on this map, the paces and limits of its base or of an earlier variant. Its
/// vehicles then take that one.
void merge_equal_variants(Catalog& catalog, GraphData& data);

}  // namespace sidestep
