#pragma once

#include <memory>
#include <mutex>
#include <vector>

#include "core/util/deadline.hpp"
#include "router/search/cch/customisation.hpp"
#include "router/search/cch/landmarks.hpp"
#include "router/search/cch/shortcuts.hpp"
#include "router/search/top/core_topology.hpp"

namespace sidestep {

/// The landmarks of a core under one filter. They bound the distances under every stricter filter too.
struct CoreLandmarks {
    std::shared_ptr<const CoreTopology> topology;
    Landmarks landmarks;
};

/// A turn of the graph that a widened core has as an arc, between ranks of the hierarchy.
struct CoreTurn {
    Rank tail;
    Rank head;
    Cost cost;
};

/// A hierarchy's core, customised for one filter: a plain contraction hierarchy with no labels left.
class CustomisedCore {
public:
    /// Runs on the caller's TBB arena. `base` must outlive this. `turns` are sorted by tail, then head.
    CustomisedCore(const Hierarchy& base, std::shared_ptr<const CoreTopology> topology, const Filter& filter,
                   std::vector<CoreTurn> turns = {}, const Deadline& deadline = Deadline::never());

    /// For a single use, with a topology of its own.
    CustomisedCore(const Hierarchy& base, const Filter& filter)
        : CustomisedCore{base, std::make_shared<CoreTopology>(base), filter} {}

    const CoreTopology& topology() const { return *topology_; }
    const UpwardGraph& graph() const { return graph_; }
    const CchShortcuts& shortcuts() const { return shortcuts_; }
    const std::shared_ptr<const CoreLandmarks>& landmarks() const { return landmarks_; }
    /// One for each of the graph's arcs. Only tables need them, so the first call works them out.
    std::span<const SecondaryWeights> secondary_weights() const;
    /// With the landmarks and the secondary weights.
    std::size_t bytes() const;

    /// The turn between two ranks of the hierarchy, or null if the step is an arc of the hierarchy.
    const CoreTurn* turn_between(Rank tail, Rank head) const;

private:
    std::vector<InputArc> input_arcs() const;
    SecondaryWeights secondary_weights_of_input(CchRank tail, CchRank head) const;

    const Hierarchy& base_;
    std::shared_ptr<const CoreTopology> topology_;
    Filter filter_;
    std::vector<CoreTurn> turns_;
    UpwardGraph graph_;
    CchShortcuts shortcuts_;
    std::shared_ptr<const CoreLandmarks> landmarks_;
    mutable std::once_flag has_secondary_weights_;
    mutable std::vector<SecondaryWeights> secondary_weights_;
};

}  // namespace sidestep
