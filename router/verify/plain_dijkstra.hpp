#pragma once

#include <string>

#include "router/search/dijkstra/end_search.hpp"
#include "router/search/engine/query.hpp"

namespace sidestep {

/// The weight of the best path, by Dijkstra's algorithm on the turn graph and nothing else. It is the judge
/// of every faster search, and so shares none of their code.
Weight plain_dijkstra(const Query& query, const Terminal& source, const Terminal& target);

/// What is wrong with `path` as a path between the terminals, or nothing: it must be real, allowed, and add
/// up.
std::string fault_in(const Path& path, const Query& query, const Terminal& source, const Terminal& target);

}  // namespace sidestep
