#pragma once

#include <vector>

#include "contractor/remaining_graph.hpp"
#include "core/util/min_heap.hpp"

namespace sidestep {

/// A path over a vertex that has no witness: two positions among the vertex's arcs.
struct Unwitnessed {
    std::uint16_t first;
    std::uint16_t second;
};

/// Finds the shortcuts that contracting a vertex needs, as §4.4 of the paper does: one search for each
/// entering arc, over arcs whose labels that arc covers, and one hop back from each target, where the labels
/// of the leaving arc count too. Each thread needs its own.
///
/// Two vertices of one round must not each drop a shortcut for a witness through the other. So a witness that
/// passes a vertex of the round must be strictly shorter: distances are doubled, and made odd by such a
/// vertex.
class WitnessSearch {
public:
    WitnessSearch(const RemainingGraph& graph, const LabelTable& labels,
                  const std::vector<std::uint8_t>& in_round);

    /// Valid until the next call. One search settles at most `limit` vertices.
    std::span<const Unwitnessed> around(Vertex vertex, unsigned limit);
    /// By the last call of `around`.
    unsigned settled() const { return settled_; }

private:
    using Distance = std::uint32_t;
    static constexpr Distance unseen = ~Distance{0};

    struct Target {
        std::uint16_t position;
        Vertex vertex;
        /// The most that a witness may weigh.
        Distance budget;
        /// The most that it may weigh before its last arc.
        Distance reach;
    };

    /// Searches are small, so a table that is indexed by a vertex's low bits serves a graph of any size. A
    /// vertex whose slot is taken is passed over, which can cost a shortcut but never a route.
    struct Slot {
        Vertex vertex = 0;
        Distance distance = unseen;
    };
    static constexpr Vertex slot_count = 1U << 16;

    Distance distance_to(Vertex vertex) const {
        const Slot& slot = slots_[vertex % slot_count];
        return slot.vertex == vertex ? slot.distance : unseen;
    }

    void search_from(Vertex middle, const Arc& first, unsigned limit);
    void expand(Vertex vertex, Distance distance, Distance bound, const Labels& allowed);
    bool is_witnessed(const Target& target, const Arc& first, Vertex middle) const;
    void forget();

    const RemainingGraph& graph_;
    const LabelTable& labels_;
    const std::vector<std::uint8_t>& in_round_;

    std::vector<Slot> slots_ = std::vector<Slot>(slot_count);
    std::vector<Vertex> seen_;
    MinHeap queue_;
    /// For each leaving arc, of the arcs into its head from elsewhere.
    std::vector<Weight> lightest_other_entry_;
    std::vector<Target> targets_;
    std::vector<Unwitnessed> unwitnessed_;
    unsigned settled_ = 0;
};

}  // namespace sidestep
