#pragma once

#include <memory>

#include "core/hierarchy/best_arcs.hpp"
#include "router/search/engine/query.hpp"
#include "router/search/hierarchy/upward_search.hpp"
#include "router/search/top/contracted_core.hpp"

namespace sidestep {

/// A hierarchy as one filter sees it, with its core contracted if the cache has that.
///
/// The two layers can be walked as one, by `Rank`: a rank below the core, and above that the rank in the
/// contracted core or, without one, in the core itself. A widened core can be walked only from within.
class FilteredHierarchy {
public:
    FilteredHierarchy(const Hierarchy& base, const Filter& filter, std::shared_ptr<const ContractedCore> top,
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
    bool is_flat(Rank height) const { return height >= first_core_ && !top_; }
    Rank height_at(Rank rank) const {
        return rank >= first_core_ && top_ ? first_core_ + top_->hierarchy().ranks[rank - first_core_] : rank;
    }
    Rank height_of(NodeId node) const { return height_at(base_.rank_of(node)); }
    NodeId node_at(Rank height) const {
        if (height >= first_core_ && top_) height = first_core_ + index(top()->node_at(height - first_core_));
        return base_.node_at(height);
    }

    /// Calls `visit(Rank other, Weight, const SecondaryWeights&)` for the best permitted arc to each
    /// neighbour.
    void for_arcs(Rank height, Direction direction, auto&& visit) const {
        if (height >= first_core_ && top_) {
            for_best_arcs(top_->hierarchy(), {}, height - first_core_, direction, [&](const ListedArc& arc) {
                const Cost cost = arc.cost();
                visit(first_core_ + arc.other, arc.weight, SecondaryWeights{cost.duration, cost.length});
            });
            return;
        }
        for_best_arcs(base_, filter_, height, direction, [&](const ListedArc& arc) {
            const Cost cost = arc.cost();
            visit(height_at(arc.other), arc.weight, SecondaryWeights{cost.duration, cost.length});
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
FilteredHierarchy hierarchy_for(const Query& query, std::size_t searches = 1);
/// Layers that know the query's penalties, if those only discourage labels and the cache has a core for them.
std::optional<FilteredHierarchy> discouraging_hierarchy_for(const Query& query, std::size_t searches = 1);

}  // namespace sidestep
