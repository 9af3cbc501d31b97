#pragma once

#include "router/search/engine.hpp"
#include "router/tile/tile_frame.hpp"

namespace sidestep {

/// The `roads` layer, a base map: roads that look alike are one feature, and lower zooms have less detail.
VectorLayer roads_layer(const Query& query, const TileFrame& frame);
/// The `speeds` layer: each segment in each direction that the rules allow, from zoom 12.
VectorLayer speeds_layer(const Query& query, const TileFrame& frame);
/// The `turns` layer: each turn that the rules allow, from zoom 15.
VectorLayer turns_layer(const Query& query, const TileFrame& frame);
/// The `traffic` layer: what traffic files close or slow, of the roads that `roads` has at that zoom.
VectorLayer traffic_layer(const Query& query, const TileFrame& frame);

/// The least important class of road that tiles show at a zoom.
RoadClass lowest_class_shown(const Graph& graph, int zoom);
/// The mean speed of `cost` in whole km/h, or 0 if it is closed.
int speed_in_kmh(const Catalog& catalog, Cost cost);

}  // namespace sidestep
