#pragma once

#include <string>
#include <vector>

#include "base/time/timestamp.hpp"
#include "base/util/progress.hpp"
#include "router/library/preparing.hpp"

namespace sidestep {

/// Reads the traces in the text of a CSV or GPX file, as docs/calibration.md describes them. A bad row is
/// reported to `progress` and left out. Throws `Error`, with `name`, if the file has no usable fix, if its
/// dates are ambiguous, or if it mixes vehicles that it does not tell apart.
std::vector<Trace> parse_traces(std::string text, const std::string& name, Progress& progress,
                                DateOrder order = DateOrder::unknown);

}  // namespace sidestep
