#pragma once

#include "contractor/labelled_graph.hpp"
#include "core/graph/graph.hpp"

namespace sidestep {

/// The labels of a turn and of both its nodes. A filter that forbids a node thus forbids all its arcs.
inline Labels labels_across(const Graph& graph, NodeId from, Turn turn) {
    return join(join(graph.labels_of(from), graph.labels_of(turn)), graph.labels_of(turn.to));
}

/// The contractor's input for `graph`: an arc for each turn, whose cost is the tail node's plus the turn's.
LabelledGraph turn_graph_of(const Graph& graph);
/// The same, with only the turns from the nodes in [`begin`, `end`).
LabelledGraph turn_graph_of(const Graph& graph, std::uint32_t begin, std::uint32_t end);

}  // namespace sidestep
