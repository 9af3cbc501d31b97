#include "router/search/distance_oracle.hpp"

namespace sidestep {

void DistanceOracle::reset(const Layers& layers, UpwardSearch::Seeds seeds, Direction direction,
                           const Deadline& deadline) {
    layers_ = &layers;
    deadline_ = &deadline;
    direction_ = direction;
    known_.reset(layers.base().node_count());
    upward_queue_.clear();
    core_queue_.clear();
    for (const EndSearch::Seed& seed : seeds) offer(layers.height_of(seed.node), seed.cost.weight);
    while (!upward_queue_.empty()) settle_next(upward_queue_);
}

void DistanceOracle::offer(Layers::Height height, Weight weight) {
    Known& known = known_[height];
    if (weight >= known.weight) return;
    known.weight = weight;
    (layers_->is_flat(height) ? core_queue_ : upward_queue_).push(weight, height);
}

void DistanceOracle::settle_next(MinHeap& queue) {
    const MinHeap::Entry next = queue.pop();
    if (next.key != known_.at(next.item).weight) return;
    layers_->for_arcs(next.item, direction_, [&](Layers::Height other, Weight weight, const Measure&) {
        offer(other, next.key + weight);
    });
}

Weight DistanceOracle::work_out(Layers::Height height) {
    Weight best = known_.at(height).weight;
    if (layers_->is_flat(height)) {
        for (unsigned step = 1; core_queue_.min_key() < best; ++step) {
            if (step % 4096 == 0) deadline_->check();
            settle_next(core_queue_);
            best = known_.at(height).weight;
        }
    } else {
        layers_->for_arcs(height, opposite(direction_),
                          [&](Layers::Height above, Weight weight, const Measure&) {
                              best = std::min(best, weight_at(above) + weight);
                          });
    }
    known_[height] = {best, true};
    return best;
}

}  // namespace sidestep
