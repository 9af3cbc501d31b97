#pragma once

#include <string>
#include <vector>

#include "core/util/progress.hpp"
#include "router/calibrate/trips.hpp"

namespace sidestep {

/// Reads the traces in the text of a CSV or GPX file, as docs/calibration.md describes them. A bad row is
/// reported to `progress` and left out. Throws `Error`, with `name`, if the file has no usable fix.
std::vector<Trace> parse_traces(std::string text, const std::string& name, Progress& progress);

}  // namespace sidestep
