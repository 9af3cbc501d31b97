#pragma once

#include <cstdint>
#include <span>

#include "core/graph/cost.hpp"
#include "core/graph/ids.hpp"

namespace sidestep {

/// A source of one direction of search: the start of a node, with the cost between there and the path's
/// terminal.
struct SearchSource {
    NodeId node;
    Cost cost;
    /// The step of the `EndSearch` that found it.
    std::uint32_t step;
};

using SearchSources = std::span<const SearchSource>;

}  // namespace sidestep
