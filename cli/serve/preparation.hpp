#pragma once

#include "cli/serve/source.hpp"

namespace sidestep {

/// Extracts and contracts a source's map in a staging folder, and then swaps that with its dataset, so that
/// the previous one survives a failure or a kill. The traffic, calibration and metrics of `previous` are
/// carried over, unless the source names others. Throws `Error`, also if a changed map has lost over a fifth
/// of the roads of `previous` and may not.
void prepare_map(const Source& source, const std::optional<Dataset>& previous, const Log& log,
                 const Deadline& stop);

/// Contracts a source's dataset again, unless it already has the source's traffic, calibration and metrics.
void update_weights(const Source& source, const Log& log, const Deadline& stop);

}  // namespace sidestep
