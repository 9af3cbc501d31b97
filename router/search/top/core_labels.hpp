#pragma once

#include <array>
#include <vector>

#include "core/hierarchy/hierarchy.hpp"

namespace sidestep {

/// Which labels the arcs of a hierarchy's core carry, and how often.
class CoreLabels {
public:
    explicit CoreLabels(const Hierarchy& hierarchy);

    /// Maps to one filter all those that differ only in flags that the core lacks, or in sizes between the
    /// same two of its limits.
    Filter canonical(const Filter& filter) const;
    /// The share of the core's arcs that have the commonest of `flags`.
    double share_of(Flags flags) const;
    /// The commonest of `flags` on the core's arcs, if it is common enough to change long distances much.
    Flags commonest_of(Flags flags) const;

private:
    Flags flags_;
    std::array<double, Flags::capacity> shares_{};
    /// For each dimension, the limits in rising order.
    std::array<std::vector<Labels>, dimensions.size()> limits_;
};

}  // namespace sidestep
