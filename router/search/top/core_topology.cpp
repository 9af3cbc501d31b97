#include "router/search/top/core_topology.hpp"

#include <algorithm>

#include "contractor/core_order.hpp"
#include "contractor/nested_dissection.hpp"

namespace sidestep {
namespace {

EliminationTree tree_of_core(const Hierarchy& base) {
    const UndirectedGraph graph = UndirectedGraph::of_core(base);
    if (base.core_order.empty()) return {graph, core_order_of(base)};
    return {graph, base.core_order};
}

}  // namespace

CoreTopology::CoreTopology(const Hierarchy& base)
    : first_core_{base.first_core_rank()}, core_size_{base.core_size()}, tree_{tree_of_core(base)} {}

CoreTopology::CoreTopology(const Hierarchy& base, std::vector<Rank> lower_ranks, const UndirectedGraph& graph)
    : first_core_{base.first_core_rank()},
      core_size_{base.core_size()},
      lower_ranks_{std::move(lower_ranks)},
      tree_{graph, nested_dissection(graph)} {}

std::size_t CoreTopology::bytes() const {
    std::size_t words = lower_ranks_.size() + 2 * std::size_t{tree_.size()};
    for (const Supernode& node : tree_.supernodes) words += 2 * node.boundary.size() + node.children.size();
    return words * sizeof(std::uint32_t) + tree_.supernodes.size() * sizeof(Supernode);
}

std::optional<CchRank> CoreTopology::rank_for(Rank base_rank) const {
    if (base_rank >= first_core_) return rank_at_place(base_rank - first_core_);
    const auto lower = std::ranges::lower_bound(lower_ranks_, base_rank);
    if (lower == lower_ranks_.end() || *lower != base_rank) return std::nullopt;
    return tree_.rank_of_vertex[core_size_ + (lower - lower_ranks_.begin())];
}

}  // namespace sidestep
