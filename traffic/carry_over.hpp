#pragma once

#include <string>

#include "core/dataset/dataset.hpp"

namespace sidestep {

/// Writes a dataset's traffic as a traffic file, so that it can be applied to a newer map. `extracted` is the
/// same dataset at the map's own speeds.
std::string traffic_file_of(const Dataset& contracted, const Dataset& extracted);

}  // namespace sidestep
