#pragma once

#include "router/search/layers.hpp"
#include "router/search/paged_map.hpp"

namespace sidestep {

/// The exact weight between a set of seeds and any node, worked out on demand and remembered (Strasser and
/// Zeitz's CH-Potentials).
class DistanceOracle {
public:
    /// Weights are from the seeds if `direction` is forward, else to them. `layers` must outlive their use.
    void reset(const Layers& layers, UpwardSearch::Seeds seeds, Direction direction,
               const Deadline& deadline);

    Weight operator()(NodeId node) { return weight_at(layers_->height_of(node)); }

    /// Calls `visit(NodeId)` for each node that it has come across so far.
    void for_known_nodes(auto&& visit) const {
        known_.for_each([&](Layers::Height height, const Known& known) {
            if (known.weight != unreachable) visit(layers_->node_at(height));
        });
    }

private:
    struct Known {
        Weight weight = unreachable;
        bool is_exact = false;
    };

    void offer(Layers::Height height, Weight weight);
    void settle_next(MinHeap& queue);
    Weight weight_at(Layers::Height height) {
        const Known& known = known_.at(height);
        return known.is_exact ? known.weight : work_out(height);
    }
    Weight work_out(Layers::Height height);

    const Layers* layers_ = nullptr;
    const Deadline* deadline_ = nullptr;
    Direction direction_ = Direction::forward;
    PagedMap<Known> known_;
    MinHeap upward_queue_;
    /// The search of a flat core goes only as far as the questions need.
    MinHeap core_queue_;
};

}  // namespace sidestep
