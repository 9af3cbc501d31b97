#pragma once

#include "router/search/engine/query.hpp"
#include "router/tile/tile_frame.hpp"

namespace sidestep {

/// A map to draw: roads that look alike are one feature, and detail falls with the zoom.
VectorLayer roads_layer(const Query& query, const TileFrame& frame);
/// Each segment in each direction that the rules allow, from zoom 12.
VectorLayer speeds_layer(const Query& query, const TileFrame& frame);
/// Each turn that the rules allow, from zoom 15.
VectorLayer turns_layer(const Query& query, const TileFrame& frame);

/// In whole km/h. 0 for what is closed.
int speed_in_kmh(const Catalog& catalog, Cost cost);

}  // namespace sidestep
