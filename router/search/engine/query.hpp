#pragma once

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
    /// Null if there is none.
    const Region* avoided_area() const { return penalties != nullptr ? penalties->area.get() : nullptr; }
    /// Whether labels are discouraged, and no area is avoided. A customised core can answer such a query.
    bool only_discourages() const {
        return penalties != nullptr && !penalties->discouraged.empty() && !penalties->area;
    }
    /// The query with its timed bans still lifted, but with no time to hold a path to.
    Query with_clock_stopped() const {
        Query stopped = *this;
        stopped.rules.time.reset();
        return stopped;
    }
    /// A weight as replies give it.
    double to_reply_weight(double weight) const {
        return catalog().to_reply_weight(engine.metric().metric, weight);
    }
};

}  // namespace sidestep
