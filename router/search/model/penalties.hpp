#pragma once

#include <vector>

#include "core/graph/cost.hpp"
#include "core/graph/ids.hpp"
#include "core/graph/labels.hpp"

namespace sidestep {

/// Multiplies the weight of roads and turns with one of `flags`. Of several that apply, the largest counts.
struct Discouraged {
    Flags flags;
    /// At least 1.
    double factor;

    friend bool operator==(const Discouraged&, const Discouraged&) = default;
};

/// The rules of a request that a filter cannot express: `discourage` and `avoid_area`. They only raise
/// weights, so the hierarchy's distances stay lower bounds.
struct Penalties {
    std::vector<Discouraged> discouraged;

    /// A part of a road that lies in an avoided area, in centimetres from the road's first stored point.
    struct Closure {
        RoadId road;
        Length from;
        Length to;
    };
    /// Sorted by road.
    std::vector<Closure> closures;

    bool empty() const { return discouraged.empty() && closures.empty(); }
};

}  // namespace sidestep
