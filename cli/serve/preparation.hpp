#pragma once

#include "cli/serve/source.hpp"

namespace sidestep {

/// Extracts and contracts a source's map in a staging folder, and then swaps that with its dataset, so that
/// the previous one survives a failure or a kill. With no speed files, the traffic of `previous` is carried
/// over. Throws `Error`, also if a changed map has lost over a fifth of the roads of `previous` and may not.
void prepare_map(const Source& source, const std::optional<Dataset>& previous, const Log& log,
                 const Deadline& stop);

/// Contracts a source's dataset again with its speed files, unless it already has just that traffic.
void update_traffic(const Source& source, const Log& log, const Deadline& stop);

}  // namespace sidestep
