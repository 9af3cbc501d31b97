#pragma once

#include "core/dataset/graph_file.hpp"
#include "extractor/roads/chains.hpp"
#include "extractor/roads/graph_draft.hpp"

namespace sidestep {

/// Writes the roads' points, their OSM ids and the spatial index straight to the file, since these are the
/// largest arrays and no later step needs them. Fills the `point_ranges`, `shapes` and `bounds` of `draft`,
/// and frees the map's locations and OSM ids.
void write_geometry(RoadMap& map, const WaySegments& segments, std::span<const Chain> chains,
                    GraphWriter& writer, GraphDraft& draft);

}  // namespace sidestep
