#pragma once

#include <vector>

#include "core/graph/catalog.hpp"
#include "core/graph/graph.hpp"

namespace sidestep {

/// The contents of `GraphArrays::reaches`, for a graph that has its turns.
///
/// A piece is no scrap if it has a cycle, and 1,000 nodes or half the length of the longest. Its main part
/// is the longest component in it that the preset may drive round in, and any such of 50,000 nodes.
std::vector<Connectivity> find_reaches(const Graph& graph, const Catalog& catalog);

}  // namespace sidestep
