#pragma once

#include <cstdint>
#include <vector>

#include "core/hierarchy/undirected_graph.hpp"

namespace sidestep {

/// The vertices of `graph` in nested dissection order, from METIS: each separator comes after the parts that
/// it separates. Equal graphs give equal orders.
std::vector<std::uint32_t> nested_dissection(const UndirectedGraph& graph);

}  // namespace sidestep
