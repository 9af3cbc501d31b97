#include "router/search/top/discouraged_core.hpp"

#include <algorithm>

#include "contractor/turn_graph.hpp"
#include "core/hierarchy/best_arcs.hpp"
#include "core/util/sparse_map.hpp"
#include "router/search/model/costing.hpp"

namespace sidestep {

Filter avoiding_outright(const Filter& filter, std::span<const Discouraged> discouraged) {
    Flags permitted = filter.widest().flags();
    for (const Discouraged& rule : discouraged) permitted = permitted & ~rule.flags;
    Labels widest{permitted};
    for (const Dimension dimension : dimensions)
        if (const auto limit = filter.widest().limit(dimension))
            widest = join(widest, Labels::limit(dimension, *limit));
    return Filter{widest};
}

std::shared_ptr<const ContractedCore> contract_discouraged_core(const Graph& graph, const Hierarchy& base,
                                                                const Filter& filter,
                                                                const Penalties& penalties,
                                                                std::size_t most_nodes,
                                                                const Deadline& deadline) {
    const Filter strict = avoiding_outright(filter, penalties.discouraged);
    const Costing costing{graph, &penalties};
    SparseMap<bool> is_taken;
    std::vector<Rank> ranks;
    const auto take = [&](Rank rank) {
        if (rank < base.first_core_rank() && !std::exchange(is_taken[rank], true)) ranks.push_back(rank);
    };

    std::vector<LabelledArc> turns;
    for (std::size_t number = 0; number < graph.nodes.size() && ranks.size() <= most_nodes; ++number) {
        if (number % 65'536 == 0) deadline.check();
        const auto node = id_at<NodeId>(number);
        for (const Turn turn : graph.turns_from(node)) {
            const Labels labels = labels_across(graph, node, turn);
            if (strict.permits(labels) || !filter.permits(labels)) continue;
            turns.push_back({node, turn.to, costing.of(node) + costing.of(turn)});
            take(base.rank_of(node));
            take(base.rank_of(turn.to));
        }
    }
    for (std::size_t next = 0; next < ranks.size() && ranks.size() <= most_nodes; ++next)
        for (const Direction direction : {Direction::forward, Direction::backward})
            for_best_arcs(base, strict, ranks[next], direction, [&](const Arc& arc) { take(arc.other); });
    if (ranks.size() > most_nodes) return nullptr;
    std::ranges::sort(ranks);
    return std::make_shared<ContractedCore>(base, strict, std::move(ranks), turns, deadline);
}

}  // namespace sidestep
