#pragma once

#include <vector>

#include "core/catalog.hpp"
#include "core/deadline.hpp"
#include "router/search/engine.hpp"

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

/// What every search of one request shares.
struct Query {
    const Engine& engine;
    Rules rules;
    /// Null if there are none.
    const Penalties* penalties = nullptr;
    const Deadline& deadline = Deadline::never();

    const Graph& graph() const { return engine.graph(); }
};

}  // namespace sidestep
