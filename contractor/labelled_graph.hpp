#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "core/graph/cost.hpp"
#include "core/graph/ids.hpp"
#include "core/graph/labels.hpp"
#include "core/util/interner.hpp"

namespace sidestep {

/// The distinct label sets of a graph, by id.
using LabelTable = Interner<LabelsId, Labels, Labels::Hash>;

/// A directed arc. `labels` refers to `LabelledGraph::label_sets`.
struct LabelledArc {
    NodeId tail;
    NodeId head;
    Cost cost;
    LabelsId labels;
};

/// The contractor's input, as an arc list. Loops, parallel arcs and zero weights are allowed.
struct LabelledGraph {
    std::uint32_t node_count = 0;
    std::vector<LabelledArc> arcs;
    LabelTable label_sets;
};

/// A graph that is read a part at a time.
struct GraphSource {
    std::uint32_t node_count;
    /// The graph with only the arcs whose tails are in [`begin`, `end`). Threads may call it at the same
    /// time.
    std::function<LabelledGraph(std::uint32_t begin, std::uint32_t end)> read;
};

}  // namespace sidestep
