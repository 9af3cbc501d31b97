#pragma once

#include <array>
#include <filesystem>
#include <string>

#include "core/dataset/dataset.hpp"

namespace sidestep {

inline constexpr std::array dataset_file_names{"graph", "hierarchy"};

/// "portugal" for "maps/portugal.osm.pbf".
std::string map_stem(const std::filesystem::path& map);

/// Whether reading all of it takes well under a second, so that it can be checked before each use.
inline bool is_quick_to_verify(const Dataset& dataset) { return dataset.bytes() < std::uint64_t{1} << 30; }

/// Opens a dataset, and verifies its checksums if that is quick.
Dataset open_with_quick_check(const std::filesystem::path& folder);

}  // namespace sidestep
