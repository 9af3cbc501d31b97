#include "router/search/isochrone/reached_nodes.hpp"

namespace sidestep {

ReachedNodes::ReachedNodes(const Query& query, const Budgets& budgets, std::span<const Position> starts)
    : graph_{query.graph()},
      costing_{graph_, query.penalties},
      rule_{graph_, query.rules, budgets.direction},
      is_outward_{budgets.direction == Direction::forward},
      measure_{budgets.measure},
      max_amount_{budgets.amounts.back()} {
    for (auto& of_phase : spent_) of_phase.reset(graph_.nodes.size());
    const bool may_be_open = !rule_.is_served_freely(starts);
    for (const Position start : starts) {
        const auto add = [&](NodeId node) {
            const bool is_open = may_be_open && rule_.is_open(node) && !rule_.is_at_public_junction(start);
            starts_.push_back({node, start.offset});
            expand(starts_.back(), is_open ? Phase::near_end : Phase::middle, {0, 0});
        };
        is_outward_ ? add(start.node) : graph_.for_node_and_copies(start.node, add);
    }
    // No path returns to an earlier phase, so each is searched to its end in turn.
    for (const Phase phase : {Phase::near_end, Phase::middle, Phase::far_end})
        for (std::size_t settled = 0; !queues_[index(phase)].empty(); ++settled) {
            if (settled % 4096 == 0) query.deadline.check();
            const auto [amount, node] = queues_[index(phase)].pop();
            if (const Spent spent = spent_[index(phase)].at(node); spent.amount == amount)
                expand(entry_of(id_at<NodeId>(node)), phase, spent);
        }
}

void ReachedNodes::expand(Position entry, Phase phase, Spent spent) {
    const Cost along = entry != entry_of(entry.node) || costing_.has_penalties()
                           ? is_outward_ ? costing_.onward(entry) : costing_.of(entry.node, 0, entry.offset)
                           : graph_[entry.node].cost;
    if (!along.is_finite()) return;
    const auto relax = [&](NodeId next, Turn turn) {
        const Cost step = along + graph_[turn.cost].cost();
        const std::uint64_t amount = std::uint64_t{spent.amount} + step.*measure_;
        // Most offers lose, and this test is cheaper than the rule's.
        if (amount > max_amount_ ||
            (phase == Phase::middle && amount >= spent_[index(phase)].at(index(next)).amount))
            return;
        const auto after = rule_.phase_after(phase, entry.node, turn, next);
        if (!after || amount >= spent_[index(*after)].at(index(next)).amount) return;
        spent_[index(*after)][index(next)] = {static_cast<std::uint32_t>(amount),
                                              spent.duration + step.duration};
        queues_[index(*after)].push(amount, index(next));
    };
    if (!is_outward_) return graph_.for_turns_to(entry.node, relax);
    for (const Turn turn : graph_.turns_from(entry.node)) relax(turn.to, turn);
}

}  // namespace sidestep
