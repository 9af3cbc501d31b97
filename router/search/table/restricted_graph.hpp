#pragma once

#include <span>
#include <vector>

#include "core/util/sparse_map.hpp"
#include "router/search/hierarchy/filtered_hierarchy.hpp"
#include "router/search/table/cost_batch.hpp"

namespace sidestep {

/// All that lies above some nodes of a core, cut out as a small dense graph. Its places are numbered so
/// that every arc leads to a lower number. Nodes of a flat core are in it, but not their arcs.
class RestrictedGraph {
public:
    using Place = std::uint32_t;
    static constexpr Place nowhere = ~Place{0};

    RestrictedGraph(const FilteredHierarchy& hierarchy, Direction direction)
        : hierarchy_{hierarchy}, direction_{direction} {}

    /// Adds a node and all above it.
    Place add(Rank height) {
        const Place known = find(height);
        return known != nowhere ? known : insert(height);
    }

    Place size() const { return static_cast<Place>(heights_.size()); }
    Rank height_at(Place place) const { return heights_[place]; }
    Place find(Rank height) const {
        const Entry* entry = places_.find(height);
        return entry != nullptr ? entry->place : nowhere;
    }

    /// Carries costs up from the places that `is_reached` marks, and marks the places that they come to.
    void sweep_up(std::span<CostBatch> batch, std::span<std::uint8_t> is_reached) const;
    /// Sets each place's costs from those above it, and from `given[sources[place]]` unless that is
    /// `nowhere`.
    void sweep_down(std::span<CostBatch> batch, std::span<const Place> sources, const CostBatch* given) const;

private:
    struct Entry {
        Place place = nowhere;
    };

    Place insert(Rank height);

    const FilteredHierarchy& hierarchy_;
    Direction direction_;
    SparseMap<Entry> places_;
    std::vector<Rank> heights_;
    std::vector<std::size_t> first_arc_{0};
    std::vector<SweepArc> arcs_;
    /// The arcs of the nodes that are being inserted.
    std::vector<SweepArc> stack_;
};

}  // namespace sidestep
