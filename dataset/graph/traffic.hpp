#pragma once

#include <bit>
#include <memory>
#include <span>
#include <utility>
#include <vector>

#include "base/time/moment.hpp"
#include "base/util/id_positions.hpp"
#include "dataset/graph/road.hpp"

namespace sidestep {

/// Where a segment's speed comes from: 0 for the profile, and then the traffic files in their order.
using SpeedSource = std::uint8_t;

/// A row of a traffic file, on one of the nodes that it names. The node is no copy.
struct RoadSpeed {
    /// 0 closes the segments.
    float kmh() const { return std::bit_cast<float>(kmh_bits); }
    bool is_closure() const { return kmh() == 0; }
    bool is_dated() const { return from != UtcTime::min() || until != UtcTime::max(); }
    /// Whether the row holds at some time, or at all times, from `first` to `last`.
    bool holds_during(UtcTime first, UtcTime last) const { return from <= last && first < until; }
    bool holds_throughout(UtcTime first, UtcTime last) const { return from <= first && last < until; }

    friend bool operator==(const RoadSpeed&, const RoadSpeed&) = default;

    NodeId node;
    /// The segments, counted in the order of travel.
    std::uint32_t first_step;
    std::uint32_t end_step;
    /// A record of a dataset cannot hold a `float`, whose equal values may differ in their bytes.
    std::uint32_t kmh_bits;
    /// A `SpeedSource`, and the row's line in that file.
    std::uint32_t source;
    std::uint32_t line;
    UtcTime from = UtcTime::min();
    UtcTime until = UtcTime::max();
};

/// The costs of one node's segments under traffic, in the order of travel. Empty if it has no traffic.
struct NodeTraffic {
    /// A dataset of format 1 or 2 has no `sources`, and counts the whole node as changed.
    SpeedSource source_of(std::size_t step) const {
        return segments.empty() ? 0 : sources.empty() ? 1 : sources[step];
    }
    /// As `Graph::cost_between`, if the weight is not the length.
    Cost cost_between(Length from, Length to) const;

    std::span<const SegmentCost> segments;
    std::span<const SpeedSource> sources;
    /// Whether these are live speeds, which describe the present and not a time that is hours away.
    bool is_live = false;
};

/// Costs that lie over those of a stored graph, for one time metric. Its size follows the nodes that it
/// changes.
struct TrafficLayer {
    /// The weights of `node` in this layer or one below it, or null.
    const NodeWeights* weights_of(NodeId node) const;
    /// The topmost layer that has `node`, and its position there. The layer is null if none has it.
    std::pair<const TrafficLayer*, std::uint32_t> find(NodeId node) const;

    std::shared_ptr<const TrafficLayer> below;
    /// In a variant: its base metric's layer for the same rows, which serves for the nodes that this lacks.
    std::shared_ptr<const TrafficLayer> shared;
    bool is_live = false;
    /// The changed nodes and their copies, rising, and the position of each among them.
    std::vector<NodeId> nodes;
    IdPositions positions;
    std::vector<NodeWeights> weights;
    /// Where the segments of each node begin, and a sentinel. Copies have none.
    std::vector<std::size_t> first_segment{0};
    std::vector<SegmentCost> segments;
    std::vector<SpeedSource> sources;
};

}  // namespace sidestep
