#pragma once

#include "core/cost.hpp"
#include "core/labels.hpp"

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
