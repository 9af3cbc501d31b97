#pragma once

#include <string>
#include <vector>

#include "core/io/log.hpp"
#include "core/util/deadline.hpp"

namespace sidestep {

/// Runs this program's `extract` or `contract` in a process of its own, so that all its memory returns to the
/// system, and running out of it cannot end the server. Its output goes to the terminal, or else to `log`.
/// Throws `Error` if it fails. If `stop` is cancelled, ends it and throws `Interrupted`.
void run_stage(const std::vector<std::string>& arguments, const Log& log, const Deadline& stop);

}  // namespace sidestep
