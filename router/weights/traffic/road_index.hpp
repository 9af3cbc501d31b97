#pragma once

#include <mutex>
#include <span>
#include <vector>

#include "dataset/graph/graph.hpp"

namespace sidestep {

/// Consecutive segments of a road, counted in its stored order.
struct RoadPart {
    RoadId road;
    std::uint32_t first_segment;
    std::uint32_t end_segment;
    /// The direction of the road in which the way is drawn, or in which the two nodes follow each other.
    Direction direction;
};

/// Finds OSM ways and pairs of OSM nodes in a graph, in constant time. Each of its two hash tables is made by
/// the first call that needs it, in time that follows the graph's size. Threads may share it.
class RoadIndex {
public:
    /// `graph` must outlive this.
    explicit RoadIndex(const Graph& graph) : graph_{graph} {}

    void find_way(OsmId way, std::vector<RoadPart>& parts) const;
    void find_segment(OsmId from, OsmId to, std::vector<RoadPart>& parts) const;
    /// Makes both tables now.
    void prepare() const;

private:
    /// Roads in buckets, by the hash of a key. No key is stored, since the graph tells whether a road has it.
    struct Table {
        /// `for_keys(RoadId, visit)` calls `visit(OsmId)` for each key of a road.
        void fill(std::size_t road_count, std::size_t bucket_count, const auto& for_keys);
        std::size_t bucket_of(OsmId key) const;
        /// Rising. A road may be there twice.
        std::span<const RoadId> candidates(OsmId key) const;

        std::once_flag is_filled;
        std::vector<std::uint32_t> first_road;
        std::vector<RoadId> roads;
    };

    const Table& ways() const;
    const Table& nodes() const;

    const Graph& graph_;
    mutable Table ways_;
    mutable Table nodes_;
};

}  // namespace sidestep
