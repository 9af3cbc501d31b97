#pragma once

#include "router/library/errors.hpp"
#include "router/search/match/match.hpp"

namespace sidestep {

/// Adds a warning for each stretch on which a matching does what the map forbids, and for each part of the
/// trace whose length no matching has. They are in trace order.
void add_match_warnings(const Query& query, std::span<const TracePoint> trace,
                        std::span<const Matching> matchings, std::vector<Warning>& warnings);

}  // namespace sidestep
