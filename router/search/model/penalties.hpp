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

/// Rules that no label foresaw. They only ever raise weights.
struct Penalties {
    std::vector<Discouraged> discouraged;

    /// A part of a road that lies in an avoided area, by offsets in stored order.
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
