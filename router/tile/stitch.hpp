#pragma once

#include <span>
#include <vector>

#include "router/tile/tile_frame.hpp"

namespace sidestep {

/// Joins edges into a few long lines that hold each distinct edge once. Edges keep their direction only if
/// `are_directed`.
std::vector<std::vector<TilePoint>> stitch_edges(std::span<const TileEdge> edges, bool are_directed);

}  // namespace sidestep
