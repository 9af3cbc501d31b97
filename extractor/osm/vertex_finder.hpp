#pragma once

#include "extractor/osm/road_map.hpp"

namespace sidestep {

/// Looks ids up in a sorted list by galloping search, which is quick where each id is near the one before.
class VertexFinder {
public:
    explicit VertexFinder(const PackedArray<OsmId>& ids) : ids_{ids} {}

    VertexId find(OsmId id) {
        std::size_t low = near_;
        std::size_t high = near_;
        for (std::size_t step = 1; low > 0 && ids_[low - 1] >= id; step *= 2) {
            high = low;
            low -= std::min(low, step);
        }
        for (std::size_t step = 1; high < ids_.size() && ids_[high] < id; step *= 2) {
            low = high;
            high = std::min(high + step, ids_.size());
        }
        while (low < high) {
            const std::size_t middle = (low + high) / 2;
            if (ids_[middle] < id)
                low = middle + 1;
            else
                high = middle;
        }
        near_ = low;
        return near_ < ids_.size() && ids_[near_] == id ? id_at<VertexId>(near_) : none<VertexId>;
    }

private:
    const PackedArray<OsmId>& ids_;
    std::size_t near_ = 0;
};

}  // namespace sidestep
