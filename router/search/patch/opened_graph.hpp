#pragma once

#include <memory>
#include <span>
#include <vector>

#include "base/util/deadline.hpp"
#include "base/util/sparse_map.hpp"
#include "dataset/hierarchy/hop.hpp"
#include "router/weights/penalties.hpp"

// Every change of weight is handled by undoing the contraction of the nodes that it may affect, in the manner
// of Geisberger, Sanders, Schultes and Vetter. See "Changes of weight" in docs/design.md.

namespace sidestep {

class PatchedHierarchy;

/// The filter for the contracted nodes below an `OpenedGraph`: between two discouraged turns, a best path
/// avoids the discouraged labels outright.
Filter avoiding_outright(const Filter& filter, std::span<const Discouraged> discouraged);

/// The nodes whose contraction some penalties undo, with the arcs between them under one filter. They join
/// the core as a flat graph, in which shortest paths obey the penalties. Nodes of the core whose arcs change
/// count as opened too.
class OpenedGraph {
public:
    /// An arc, kept at both its ends.
    struct Link {
        /// A rank of the `PatchedHierarchy` that was opened.
        Rank other;
        Cost cost;
        /// Whether the arc is a turn of the graph. If not, it is `number` in the record of its tail or its
        /// head, in the patch or the base.
        std::uint32_t is_turn : 1;
        std::uint32_t is_in_patch : 1;
        std::uint32_t is_at_tail : 1;
        std::uint32_t number : 29;
    };

    /// Returns null if more than `max_nodes` would open, or if there are closures and no extents. A patch of
    /// `below` must be for the same filter and discouraged labels. `lagging` are the nodes whose costs in
    /// `graph` the hierarchy lacks.
    static std::shared_ptr<const OpenedGraph> open(const PatchedHierarchy& below, const Graph& graph,
                                                   const Filter& filter, const Penalties& penalties,
                                                   std::size_t max_nodes, const Deadline& deadline,
                                                   std::span<const NodeId> lagging = {});

    std::size_t size() const { return numbers_.size(); }
    /// The opened ranks, in no order.
    Rank rank_at(std::size_t number) const { return numbers_.key_at(number); }
    bool has(Rank rank) const { return numbers_.find(rank) != nullptr; }

    /// The arcs that leave an opened node (`forward`), or enter it. Two may join the same nodes.
    std::span<const Link> links_at(Rank rank, Direction direction) const {
        const std::uint32_t* first = &first_link_[2 * std::size_t{numbers_.at(rank)} + index(direction)];
        return {links_.data() + first[0], links_.data() + first[1]};
    }
    /// Appends the hops, in the base hierarchy, of an arc that leaves the opened node `tail`.
    static void append_hops(const PatchedHierarchy& below, Rank tail, const Link& link,
                            std::vector<Hop>& hops);
    /// The first of the lightest arcs from the opened node `tail` to `head`, of which there must be one.
    const Link& link_between(Rank tail, Rank head) const;

    std::size_t bytes() const {
        return numbers_.bytes() + std::span{first_link_}.size_bytes() + std::span{links_}.size_bytes();
    }

private:
    class Opener;

    SparseMap<std::uint32_t> numbers_;
    /// Two lists for each opened node, and an entry to end the last.
    std::vector<std::uint32_t> first_link_;
    std::vector<Link> links_;
};

}  // namespace sidestep
