#pragma once

#include <memory>
#include <span>
#include <vector>

#include "dataset/graph/catalog.hpp"
#include "dataset/graph/graph.hpp"

namespace sidestep {

/// The top layer of each time metric, or null where there is none.
using TrafficLayers = std::array<std::shared_ptr<const TrafficLayer>, max_time_metrics + max_variants>;

/// How the rows for one segment combine.
enum class RowKind : std::uint8_t {
    /// The last row counts, but opens nothing that is closed already.
    speeds,
    /// Closures and dated rows. The slowest counts, and no weight falls, so that the hierarchy's stay lower
    /// bounds.
    works,
};

/// Turns speeds into the costs of one time metric.
class SegmentCoster {
public:
    /// `usual` is the metric's graph with no layer, and `catalog` must outlive this.
    SegmentCoster(const Catalog& catalog, std::size_t metric, const Graph& usual);

    /// Appends the cost of each segment of one node under its `rows`, which lie over `below`.
    void append_segments(const Graph& below, std::span<const RoadSpeed> rows, RowKind kind,
                         std::vector<SegmentCost>& segments, std::vector<SpeedSource>& sources) const;
    /// The layer for rows that are sorted by node, on top of `below`, which may be null. With no rows it is
    /// `below`.
    std::shared_ptr<const TrafficLayer> layer_of(std::span<const RoadSpeed> rows, RowKind kind,
                                                 std::shared_ptr<const TrafficLayer> below = nullptr) const;
    /// `layer_of` for a variant. It holds only the nodes on which the variant differs from `base`, and shares
    /// the others with `of_base`, that metric's layer for the same rows.
    std::shared_ptr<const TrafficLayer> variant_layer_of(std::span<const RoadSpeed> rows, RowKind kind,
                                                         std::shared_ptr<const TrafficLayer> below,
                                                         const Graph& base,
                                                         std::shared_ptr<const TrafficLayer> of_base) const;

    const Graph& usual() const { return usual_; }

private:
    TrafficLayer new_layer(std::span<const RoadSpeed> rows, RowKind kind,
                           std::shared_ptr<const TrafficLayer> below) const;
    double weight_factor_of(NodeId node) const;
    double max_kmh_on(NodeId node) const;

    const Catalog& catalog_;
    std::size_t metric_;
    Graph usual_;
};

/// Completes a layer that has the nodes of some roads, in rising order, with their weights and any segments.
void add_copies_and_positions(const Graph& graph, TrafficLayer& layer);

}  // namespace sidestep
