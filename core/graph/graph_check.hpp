#pragma once

#include "core/graph/catalog.hpp"
#include "core/graph/graph.hpp"

namespace sidestep {

/// Throws `Error` naming the first promise of `Graph` that does not hold. Safe whatever bytes the arrays
/// have.
void check_invariants(const Graph& graph, const Catalog& catalog);

}  // namespace sidestep
