#pragma once

#include <memory>
#include <vector>

#include "router/search/cch/customised_core.hpp"
#include "router/search/patch/opened_graph.hpp"

namespace sidestep {

/// An `OpenedGraph` and the core, contracted again as a small hierarchy with no labels. Its nodes are called
/// vertices here. Searches through it are as fast as those without penalties.
class Patch {
public:
    /// Runs on the caller's TBB arena. `base` must outlive this. `filter` is that of the nodes below
    /// `opened`.
    Patch(const Hierarchy& base, const Graph& graph, const Filter& filter,
          std::shared_ptr<const OpenedGraph> opened, const Deadline& deadline);
    Patch(const Patch&) = delete;
    Patch& operator=(const Patch&) = delete;

    const Hierarchy& hierarchy() const { return hierarchy_; }
    /// The customisation of the patch's core. Null if it has none.
    const CustomisedCore* core() const { return core_.get(); }

    /// A node's rank in the patch, or null if the patch lacks it.
    const Rank* find(Rank base_rank) const { return ranks_.find(base_rank); }
    Rank base_rank_of(NodeId vertex) const { return base_ranks_[index(vertex)]; }
    /// Whether the patch took the node whose record in the base begins here.
    bool has_opened(const std::byte* record) const {
        return opened_records_.at(reinterpret_cast<std::uintptr_t>(record));
    }
    /// Appends the hops, in the base, of an original arc of the patch.
    void append_hops(NodeId tail, NodeId head, std::vector<Hop>& hops) const;

    std::size_t bytes() const;

private:
    void for_input_arcs(Rank base_rank, const auto& visit) const;
    std::vector<Round> inherited_rounds() const;

    const Hierarchy& base_;
    Filter filter_;
    std::shared_ptr<const OpenedGraph> opened_;
    /// By vertex, and rising.
    std::vector<Rank> base_ranks_;
    /// By rank in the base. While the constructor runs, it holds vertices.
    SparseMap<Rank> ranks_;
    SparseMap<bool, std::uint64_t> opened_records_;
    HierarchyData data_;
    Hierarchy hierarchy_;
    std::unique_ptr<const CustomisedCore> core_;
};

/// A hierarchy with at most one patch on top, as a single hierarchy. The patch's ranks follow the last of the
/// base, and the old ranks of the nodes that it took go unused.
class PatchedHierarchy {
public:
    explicit PatchedHierarchy(const Hierarchy& base, std::shared_ptr<const Patch> patch = nullptr)
        : base_{base},
          patch_{std::move(patch)},
          top_{patch_ ? patch_->hierarchy() : base},
          base_size_{base.node_count()},
          first_core_{(patch_ ? base_size_ : 0) + top_.first_core_rank()} {}

    const Hierarchy& base() const { return base_; }
    const Patch* patch() const { return patch_.get(); }
    /// The layer that has the core: the patch, or else the base.
    const Hierarchy& top() const { return top_; }
    Rank first_core_rank() const { return first_core_; }
    Rank end_rank() const { return first_core_ + top_.core_size(); }

    bool is_in_patch(Rank rank) const { return rank >= base_size_; }
    const Hierarchy& layer_of(Rank rank) const { return is_in_patch(rank) ? top_ : base_; }
    NodeRecord record_at(Rank rank) const { return layer_of(rank).record_at(rank_in_layer(rank)); }
    Rank rank_in_layer(Rank rank) const { return is_in_patch(rank) ? rank - base_size_ : rank; }
    /// The other end of an arc in the record of `rank`.
    Rank end_of(Rank rank, const Arc& arc) const {
        return is_in_patch(rank) ? base_size_ + arc.other : present_rank(arc.other);
    }
    /// Unless this is inlined, GCC takes it for a function with no effect, and drops the calls.
    [[gnu::always_inline]] void prefetch(Rank rank) const {
        const std::byte* const record = layer_of(rank).start_of(rank_in_layer(rank));
        for (const int line : {0, 64}) __builtin_prefetch(record + line);
    }

    Rank rank_of(NodeId node) const { return present_rank(base_.rank_of(node)); }
    Rank base_rank_at(Rank rank) const {
        return is_in_patch(rank) ? patch_->base_rank_of(top_.node_at(rank - base_size_)) : rank;
    }
    NodeId node_at(Rank rank) const { return base_.node_at(base_rank_at(rank)); }

    /// Appends the hops, in the base, of the arc that is `number` in the record of `stored_at`. All three
    /// ranks are of one layer.
    void append_hops(Rank tail, Rank head, Rank stored_at, std::uint32_t number,
                     std::vector<Hop>& hops) const;
    /// The same for the lightest stored arc from `tail` to `head` that `filter` permits.
    void append_hops(const Filter& filter, Rank tail, Rank head, std::vector<Hop>& hops) const;

private:
    Rank present_rank(Rank base_rank) const {
        const Rank* in_patch = patch_ ? patch_->find(base_rank) : nullptr;
        return in_patch != nullptr ? base_size_ + *in_patch : base_rank;
    }

    const Hierarchy& base_;
    std::shared_ptr<const Patch> patch_;
    const Hierarchy& top_;
    Rank base_size_;
    Rank first_core_;
};

}  // namespace sidestep
