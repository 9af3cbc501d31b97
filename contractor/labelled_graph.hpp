#pragma once

#include <cstdint>
#include <vector>

#include "core/cost.hpp"
#include "core/interner.hpp"
#include "core/labels.hpp"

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
