#pragma once

#include "core/graph/cost.hpp"
#include "core/graph/labels.hpp"

namespace sidestep {

struct WeightedLabels {
    Weight weight;
    const Labels& labels;
};

/// Whether `witness` makes `shortcut` needless, whatever a request avoids.
constexpr bool dominates(WeightedLabels witness, WeightedLabels shortcut) noexcept {
    return witness.weight <= shortcut.weight && shortcut.labels.covers(witness.labels);
}

}  // namespace sidestep
