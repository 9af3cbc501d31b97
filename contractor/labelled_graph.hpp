#pragma once

#include <cstdint>
#include <vector>

#include "core/graph/cost.hpp"
#include "core/graph/ids.hpp"
#include "core/graph/labels.hpp"
#include "core/util/interner.hpp"

namespace sidestep {

using LabelTable = Interner<LabelsId, Labels, Labels::Hash>;

struct LabelledArc {
    NodeId tail;
    NodeId head;
    Cost cost;
    LabelsId labels;
};

/// What the contractor takes. Loops, parallel arcs and zero weights are all welcome.
struct LabelledGraph {
    std::uint32_t node_count = 0;
    std::vector<LabelledArc> arcs;
    LabelTable label_sets;
};

}  // namespace sidestep
