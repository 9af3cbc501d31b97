#pragma once

#include <string>
#include <vector>

namespace sidestep {

/// The arguments of `serve`, with ours in place of the flags of `osrm-routed`. It drops those that are not
/// needed, with a note on stderr, and throws `UsageError` with advice for those whose effect needs something
/// else.
std::vector<std::string> with_osrm_flags_translated(const std::vector<std::string>& words);

}  // namespace sidestep
