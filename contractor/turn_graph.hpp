#pragma once

#include "contractor/labelled_graph.hpp"
#include "core/graph/graph.hpp"

namespace sidestep {

/// Those of a turn and of both its nodes, so that a node that a request may not use has no arc that it may.
inline Labels labels_across(const Graph& graph, NodeId from, Turn turn) {
    return join(join(graph.labels_of(from), graph.labels_of(turn)), graph.labels_of(turn.to));
}

/// An arc for each turn, from the start of one node to the start of the next.
LabelledGraph turn_graph_of(const Graph& graph);

}  // namespace sidestep
