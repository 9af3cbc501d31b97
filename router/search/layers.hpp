#pragma once

#include <memory>

#include "router/search/best_arcs.hpp"
#include "router/search/contracted_core.hpp"
#include "router/search/upward_search.hpp"

namespace sidestep {

/// A hierarchy as one filter sees it, with its core contracted if the cache has that.
///
/// The two layers can be walked as one, by `Height`: a rank below the core, and above that the rank in the
/// contracted core or, without one, in the core itself. A widened core can be walked only from within.
class Layers {
public:
    using Height = std::uint32_t;

    Layers(const Hierarchy& base, const Filter& filter, std::shared_ptr<const ContractedCore> top,
           std::shared_ptr<const ContractedCore> guide = nullptr)
        : base_{base},
          filter_{filter},
          top_{std::move(top)},
          guide_{std::move(guide)},
          first_core_{base.first_core_rank()} {}

    const Hierarchy& base() const { return base_; }
    const Filter& filter() const { return filter_; }
    /// Null if the core is not contracted.
    const Hierarchy* top() const { return top_ ? &top_->hierarchy() : nullptr; }

    /// Null, or the core contracted for a filter that permits all that this one does, and so bounds its
    /// weights.
    const Hierarchy* guide() const { return guide_ ? &guide_->hierarchy() : nullptr; }
    const ContractedCore* contracted_core() const { return top_.get(); }
    /// The number in the core, contracted or not, of a node at which a search from below enters it.
    Rank place_in_core(Rank entry) const { return top_ ? *top_->rank_for(entry) : entry - first_core_; }
    /// Calls `visit(Rank)` for each entry that a search came to.
    void for_entries(const UpwardSearch& search, auto&& visit) const {
        for (const Rank rank : search.core_entries()) visit(rank);
        if (!top_ || !top_->is_widened()) return;
        for (const Rank rank : search.unstalled())
            if (top_->rank_for(rank)) visit(rank);
    }

    /// Whether its arcs lead sideways, not upwards.
    bool is_flat(Height height) const { return height >= first_core_ && !top_; }
    Height height_at(Rank rank) const {
        return rank >= first_core_ && top_ ? first_core_ + top_->hierarchy().ranks[rank - first_core_] : rank;
    }
    Height height_of(NodeId node) const { return height_at(base_.rank_of(node)); }
    NodeId node_at(Height height) const {
        if (height >= first_core_ && top_)
            height = first_core_ + index(top()->node_at_rank[height - first_core_]);
        return base_.node_at_rank[height];
    }

    /// Calls `visit(Height other, Weight, const Measure&)` for the best permitted arc to each neighbour.
    void for_arcs(Height height, Direction direction, auto&& visit) const {
        if (height >= first_core_ && top_) {
            const Hierarchy& core = top_->hierarchy();
            for (auto [arc, end] = core.arcs_at(height - first_core_, direction); arc < end; ++arc)
                visit(first_core_ + core.arcs[arc].other, core.arcs[arc].weight, core.measures[arc]);
            return;
        }
        for_best_arcs(base_, filter_, height, direction, [&](ArcNumber arc) {
            visit(height_at(base_.arcs[arc].other), base_.arcs[arc].weight, base_.measures[arc]);
        });
    }

private:
    const Hierarchy& base_;
    Filter filter_;
    std::shared_ptr<const ContractedCore> top_;
    std::shared_ptr<const ContractedCore> guide_;
    Rank first_core_;
};

/// `searches` tells the cache how much use the filter is getting.
Layers layers_for(const Query& query, std::size_t searches = 1);
/// Layers that know the query's penalties, if those only discourage labels and the cache has a core for them.
std::optional<Layers> discouraging_layers_for(const Query& query, std::size_t searches = 1);

}  // namespace sidestep
