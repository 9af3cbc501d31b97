#include "router/live/lifted_traffic.hpp"

#include <algorithm>

#include "router/weights/calibration.hpp"

namespace sidestep {

std::shared_ptr<const Engine> LiftedTraffic::engine(bool keeps_speeds, const Deadline& deadline) const {
    if (stored_->graph().traffic.empty()) return stored_;
    const std::size_t which = keeps_speeds ? 1 : 0;
    std::call_once(is_started_[which], [&] {
        engines_[which] = std::async(std::launch::async, &LiftedTraffic::revised, this, keeps_speeds);
    });
    const auto own = engines_[which];
    while (own.wait_for(std::chrono::milliseconds{5}) != std::future_status::ready) deadline.check();
    return own.get();
}

std::shared_ptr<const Engine> LiftedTraffic::revised(bool keeps_speeds) const {
    const Dataset& dataset = stored_->dataset();
    std::vector<NodeId> nodes;
    for (const SegmentCost& segment : stored_->graph().traffic)
        if ((!keeps_speeds || !segment.cost.is_finite()) && (nodes.empty() || nodes.back() != segment.node))
            nodes.push_back(segment.node);
    if (nodes.empty()) return stored_;

    const std::vector<MetricWeights> calibrated = stored_calibration_weights(dataset);
    Traffic traffic;
    for (std::size_t metric = 0; metric < calibrated.size(); ++metric) {
        const Graph usual = calibrated[metric].applied_to(dataset.extracted_graph(metric));
        TrafficLayer layer{.nodes = nodes, .positions = IdPositions{usual.nodes.size()}};
        for (const NodeId node : nodes)
            layer.weights.push_back({usual[node].cost.weight, usual[node].cost.duration});
        add_copies_and_positions(usual, layer);
        traffic.layers[metric] = std::make_shared<const TrafficLayer>(std::move(layer));
    }
    return std::make_shared<const Engine>(*stored_, traffic, shutdown_);
}

}  // namespace sidestep
