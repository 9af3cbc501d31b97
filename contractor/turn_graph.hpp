#pragma once

#include "contractor/labelled_graph.hpp"
#include "core/graph.hpp"

namespace sidestep {

/// An arc for each turn. It leads from the start of one node to the start of the next, and has the labels of
/// both nodes and of the turn, so that a node that a request may not use has no arc that it may.
LabelledGraph turn_graph_of(const Graph& graph);

}  // namespace sidestep
