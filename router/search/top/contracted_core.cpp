#include "router/search/top/contracted_core.hpp"

#include <algorithm>

#include "contractor/contract.hpp"
#include "core/hierarchy/best_arcs.hpp"

namespace sidestep {

ContractedCore::ContractedCore(const Hierarchy& base, const Filter& filter, std::vector<Rank> ranks,
                               std::span<const LabelledArc> turns, const Deadline& deadline)
    : first_core_{base.first_core_rank()}, core_size_{base.core_size()}, lower_ranks_{std::move(ranks)} {
    LabelledGraph core{.node_count = static_cast<std::uint32_t>(core_size_ + lower_ranks_.size())};
    for (std::uint32_t number = 0; number < core.node_count; ++number) {
        const auto node = id_at<NodeId>(number);
        const Rank rank = base_rank_of(node);
        for_best_arcs(base, filter, rank, Direction::forward, [&](const ListedArc& arc) {
            core.arcs.push_back({node, node_for(arc.other), arc.cost()});
        });
        if (rank >= first_core_) continue;
        for_best_arcs(base, filter, rank, Direction::backward, [&](const ListedArc& arc) {
            core.arcs.push_back({node_for(arc.other), node, arc.cost()});
        });
    }
    for (const LabelledArc& turn : turns) {
        const Rank tail = base.rank_of(turn.tail);
        const Rank head = base.rank_of(turn.head);
        const auto rival = best_arc_between(base, filter, tail, head);
        if (turn.cost.weight >= (rival ? cost_at(base, *rival).weight : unreachable)) continue;
        core.arcs.push_back({node_for(tail), node_for(head), turn.cost});
        turns_.emplace_back(tail, head);
    }
    std::ranges::sort(turns_);

    permitted_arcs_ = core.arcs.size();
    data_ = contract(std::move(core), {.degree_limit = 0, .deadline = deadline});
    view_ = view_of(data_);
}

NodeId ContractedCore::node_for(Rank base_rank) const {
    if (base_rank >= first_core_) return id_at<NodeId>(base_rank - first_core_);
    const auto place = std::ranges::lower_bound(lower_ranks_, base_rank);
    return place != lower_ranks_.end() && *place == base_rank
               ? id_at<NodeId>(core_size_ + (place - lower_ranks_.begin()))
               : none<NodeId>;
}

bool ContractedCore::is_turn(Rank tail, Rank head) const {
    return std::ranges::binary_search(turns_, std::pair{tail, head});
}

std::size_t ContractedCore::bytes() const {
    std::size_t total = sizeof *this + std::span{lower_ranks_}.size_bytes() + std::span{turns_}.size_bytes();
    Hierarchy::each([&](const char*, const auto& array) { total += array.size_bytes(); }, view_);
    return total;
}

}  // namespace sidestep
