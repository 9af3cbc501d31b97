#pragma once

#include <vector>

#include "core/graph/rules.hpp"
#include "core/util/deadline.hpp"
#include "router/search/engine/engine.hpp"
#include "router/search/model/penalties.hpp"

namespace sidestep {

/// What every search of one request shares.
struct Query {
    const Engine& engine;
    Rules rules;
    /// Null if there are none.
    const Penalties* penalties = nullptr;
    const Deadline& deadline = Deadline::never();
    /// Whether `reconnect` may move a waypoint that the rules confine. It is off in the trials of
    /// `blocked_by`.
    bool frees_confined_stops = true;

    const Catalog& catalog() const { return engine.catalog(); }
    const Graph& graph() const { return engine.graph(); }
};

}  // namespace sidestep
