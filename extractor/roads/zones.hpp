#pragma once

#include <filesystem>
#include <vector>

#include "core/geo/polygon.hpp"
#include "core/graph/labels.hpp"

namespace sidestep {

class Profile;

/// An area whose roads get a label.
struct Zone {
    Region region;
    Labels labels;
};

/// Reads a GeoJSON Feature or FeatureCollection: one zone for each distinct `label` property, which is added
/// to `profile`. Throws `Error`, naming the file and the feature, for anything else.
std::vector<Zone> read_zones(const std::filesystem::path& path, Profile& profile);

}  // namespace sidestep
