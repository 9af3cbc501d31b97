#include "router/search/graph/step_costs.hpp"

namespace sidestep {

void StepCosts::keep_time(const Terminal& near, const Terminal& far) {
    if (!query_.rules.time) return;
    const bool is_forward = rule_.direction() == Direction::forward;
    timing_.emplace(Timing{query_.clock(), far.options.empty(),
                           is_forward ? std::array{&near, &far} : std::array{&far, &near}});
}

bool StepCosts::time(Path& path, std::uint64_t delay) {
    path.timed_costs.clear();
    if (!timing_ || timing_->clock.ignores(path.labels, (delay + path.cost.duration) * elapsed_per_tick))
        return true;
    const std::size_t count = 2 * path.nodes.size() - 1;
    std::vector<Cost> costs(count);
    Cost total;
    Elapsed elapsed = delay * elapsed_per_tick;
    for (std::size_t step = 0; step < count && total.is_finite(); ++step) {
        const std::size_t at = rule_.direction() == Direction::forward ? step : count - 1 - step;
        const NodePart part = part_of(graph_, path, at / 2);
        const Passage passage =
            at % 2 == 0
                ? along(part.node, part.from, part.to, elapsed)
                : across(part.node, graph_.turn_between(part.node, path.nodes[at / 2 + 1]).value_or(Turn{}),
                         elapsed);
        elapsed = passage.end;
        costs[at] = passage.cost;
        total = total + costs[at];
    }
    path.cost = total;
    path.timed_costs = std::move(costs);
    return total.is_finite();
}

/// Decides whether a timed ban's exception for destination traffic applies to a passage. `one` and `other`
/// are the two nodes of a turn, or the same node twice.
StepCosts::Passage StepCosts::admitted(Clock::Passage passage, NodeId one, NodeId other) {
    if (passage.use == Clock::Use::anywhere) return {passage.cost, passage.end};
    if (passage.use == Clock::Use::never || !timing_) return {no_way};
    Timing& timing = *timing_;
    for (const Direction end : {Direction::forward, Direction::backward})
        if (const SparseMap<bool>& zone = zone_at(timing, end); zone.at(index(one)) || zone.at(index(other)))
            return {passage.cost, passage.end};
    return timing.goes_to_all ? Passage{passage.cost, passage.end, true} : Passage{no_way};
}

/// The roads that are connected to a terminal with no public road in between, where a timed ban counts as
/// always in force. The zone is empty for a stop at a junction with a public road.
const SparseMap<bool>& StepCosts::zone_at(Timing& timing, Direction end) const {
    std::optional<SparseMap<bool>>& known = timing.zones[index(end)];
    if (known) return *known;
    SparseMap<bool>& zone = known.emplace();
    const EndRule rule{graph_, timing.untimed(query_), end};
    const auto& options = timing.terminals[index(end)]->options;
    if (std::ranges::any_of(options, [&](const Terminal::Option& option) {
            return rule.is_at_end_of_public_road(option.position);
        }))
        return zone;

    const auto belongs = [&](NodeId node) {
        return rule.is_open(node) && query_.rules.ends.permits(graph_.labels_of(node));
    };
    for (const Terminal::Option& option : options)
        if (belongs(option.position.node)) zone[index(option.position.node)] = true;
    flood_fill(query_, end, zone, graph_.nodes.size(),
               [&](NodeId, NodeId other, Turn) { return belongs(other); });
    return zone;
}

StepCosts costs_between(const Query& query, const Terminal& source, const Terminal& target) {
    const Direction direction = direction_of_time(query);
    StepCosts costs{query, direction, Costing{query.graph(), query.penalties}};
    direction == Direction::forward ? costs.keep_time(source, target) : costs.keep_time(target, source);
    return costs;
}

}  // namespace sidestep
