#include "router/search/dijkstra/end_search.hpp"

namespace sidestep {

Terminal Terminal::at(const Graph& graph, const Rules& rules, std::span<const Position> positions,
                      Direction direction) {
    const EndRule rule{graph, rules, direction};
    Terminal terminal{.may_be_open = !rule.is_served_freely(positions)};
    terminal.options.reserve(positions.size());
    for (const Position position : positions) {
        if (rule.is_at_end_of_public_road(position)) terminal.may_be_open = false;
        if (direction == Direction::forward)
            terminal.options.push_back({position});
        else
            graph.for_node_and_copies(position.node, [&](NodeId node) {
                terminal.options.push_back({{node, position.offset}});
            });
    }
    return terminal;
}

void EndSearch::run(const Costing& costing, const Rules& rules, const Terminal& terminal, Direction direction,
                    const Deadline& deadline) {
    costing_ = &costing;
    rule_.emplace(costing.graph(), rules, direction);
    steps_.clear();
    sources_.clear();
    step_by_node_.clear();
    queue_.clear();
    const bool is_forward = direction == Direction::forward;

    for (std::uint32_t option = 0; option < terminal.options.size(); ++option) {
        const auto [position, initial_weight] = terminal.options[option];
        const bool opens = terminal.may_be_open && rule_->is_open(position.node);
        if (is_forward) {
            expand_forward(position, {initial_weight}, no_step, option, opens);
            continue;
        }
        const bool is_public = rules.through.permits(costing.graph().labels_of(position.node));
        steps_.push_back({position, {initial_weight}, no_step, option, !opens && !is_public});
        if (opens) expand_backward(static_cast<std::uint32_t>(steps_.size() - 1));
    }
    for (std::uint32_t settled = 1; !queue_.empty(); ++settled) {
        if (settled % 4096 == 0) deadline.check();
        const auto [weight, number] = queue_.pop();
        const Step step = steps_[number];
        if (weight != step.cost.weight || !rule_->is_open(step.position.node)) continue;
        if (is_forward)
            expand_forward(step.position, step.cost, number, step.option, true);
        else
            expand_backward(number);
    }

    for (std::uint32_t number = 0; number < steps_.size(); ++number) {
        const auto [node, offset] = steps_[number].position;
        const Cost cost =
            is_forward ? steps_[number].cost : steps_[number].cost + costing.of(node, 0, offset);
        if (cost.is_finite()) sources_.push_back({node, cost, number});
    }
}

void EndSearch::expand_forward(Position from, Cost cost, std::uint32_t previous, std::uint32_t option,
                               bool is_open) {
    const Graph& graph = costing_->graph();
    const Cost at_end = cost + costing_->onward(from);
    if (!at_end.is_finite() || (!is_open && !rule_->covers(0, graph.labels_of(from.node)))) return;
    const Exemptions grant = is_open ? rule_->grant_of(from.node) : 0;
    for (const Turn turn : graph.turns_from(from.node)) {
        if (!rule_->covers(grant, join(graph.labels_of(turn), graph.labels_of(turn.to)))) continue;
        const Step step{{turn.to, 0}, at_end + costing_->of(turn), previous, option};
        if (is_open)
            relax(step);
        else
            steps_.push_back(step);
    }
}

void EndSearch::expand_backward(std::uint32_t step) {
    const Graph& graph = costing_->graph();
    const Step to = steps_[step];
    const Cost from_start = to.cost + costing_->of(to.position.node, 0, to.position.offset);
    if (!from_start.is_finite()) return;
    const Exemptions grant = rule_->grant_of(to.position.node);
    graph.for_turns_to(to.position.node, [&](NodeId from, Turn turn) {
        Step before{{from, graph[from].cost.length}, from_start + costing_->of(turn), step, to.option};
        if (rule_->covers(grant, join(graph.labels_of(turn), graph.labels_of(from)))) return relax(before);
        before.needs_open_source = true;
        if (rule_->runs_can_meet(from, turn, grant)) steps_.push_back(before);
    });
}

void EndSearch::relax(const Step& step) {
    std::uint32_t& number = step_by_node_[index(step.position.node)].step;
    if (number == no_step) {
        number = static_cast<std::uint32_t>(steps_.size());
        steps_.push_back(step);
    } else if (step.cost.weight < steps_[number].cost.weight) {
        steps_[number] = step;
    } else {
        return;
    }
    queue_.push(step.cost.weight, number);
}

const SearchSource& EndSearch::source_at(NodeId node) const {
    const SearchSource* best = nullptr;
    for (const SearchSource& source : sources_)
        if (source.node == node && (best == nullptr || source.cost.weight < best->cost.weight))
            best = &source;
    return *best;
}

}  // namespace sidestep
