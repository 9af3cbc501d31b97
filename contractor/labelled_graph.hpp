#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "base/util/interner.hpp"
#include "dataset/graph/cost.hpp"
#include "dataset/graph/graph.hpp"
#include "dataset/graph/ids.hpp"
#include "dataset/graph/labels.hpp"
#include "dataset/hierarchy/arc.hpp"
#include "dataset/hierarchy/extents.hpp"

namespace sidestep {

/// The distinct label sets of a graph, by id.
using LabelTable = Interner<LabelsId, Labels, Labels::Hash>;

/// A directed arc. `labels` refers to `LabelledGraph::label_sets`.
struct LabelledArc {
    NodeId tail;
    NodeId head;
    Cost cost;
    LabelsId labels;
    /// Holds the cell of each node whose cost is part of the arc's.
    GridBox box;
    /// Set for a shortcut of an earlier contraction, which is to stay one.
    NodeId middle = none<NodeId>;
    ShortcutChildren children;
};

/// The contractor's input, as an arc list. Loops, parallel arcs and zero weights are allowed.
struct LabelledGraph {
    std::uint32_t node_count = 0;
    std::vector<LabelledArc> arcs;
    LabelTable label_sets;
};

/// A graph that is read one range of nodes at a time, so that it need not fit in memory.
struct GraphSource {
    std::uint32_t node_count;
    /// The graph with only the arcs whose tails are in [`begin`, `end`). Threads may call it at the same
    /// time.
    std::function<LabelledGraph(std::uint32_t begin, std::uint32_t end)> read;
};

/// The labels of a turn and of both its nodes. A filter that forbids a node thus forbids all its arcs.
inline Labels labels_across(const Graph& graph, NodeId from, Turn turn) {
    return join(join(graph.labels_of(from), graph.labels_of(turn)), graph.labels_of(turn.to));
}

/// The graph that gives one metric's arcs their costs.
struct MetricGraph {
    /// Adds an arc for each turn out of `tail`, whose cost is that node's plus the turn's.
    void add_turns_from(NodeId tail, LabelledGraph& result) const;

    Graph graph;
    /// If `graph` minimises distance: the second time metric, whose durations take the place of the arcs'
    /// lengths. See `SecondaryLayout`.
    std::optional<Graph> second;
};

/// The contractor's input for `graph`.
LabelledGraph turn_graph_of(const Graph& graph);
/// The contractor's input with only the turns from the nodes in [`begin`, `end`).
LabelledGraph turn_graph_of(const MetricGraph& metric, std::uint32_t begin, std::uint32_t end);

}  // namespace sidestep
