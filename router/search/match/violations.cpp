#include "router/search/match/violations.hpp"

#include <algorithm>

namespace sidestep {

Filter unavoided_labels(const Query& query) {
    return {query.catalog().vehicles[query.rules.vehicle].flags_of(query.rules.avoided), Size{}};
}

ViolationSearch::ViolationSearch(StepCosts& costs)
    : costs_{costs},
      query_{costs.query()},
      graph_{query_.graph()},
      extracted_{query_.engine.dataset().extracted_graph(query_.engine.metric().speeds)},
      unavoided_{unavoided_labels(query_)} {
    extracted_.minimises_distance = graph_.minimises_distance;
}

std::optional<Violation::Kind> ViolationSearch::forbidden_by(const Labels& labels,
                                                             Violation::Kind if_unlawful) const {
    if (query_.rules.ends.permits(labels)) return std::nullopt;
    return labels.flags().intersects(query_.catalog().vehicles[query_.rules.vehicle].banned)
               ? if_unlawful
               : Violation::Kind::ban;
}

ViolationSearch::Step ViolationSearch::along(NodePart part, std::uint64_t delay) {
    const bool is_one_way = !extracted_[part.node].cost.is_finite();
    if (is_one_way) {
        const Position end = turned_round(graph_, {part.node, part.from});
        part = {end.node, end.offset - (part.to - part.from), end.offset};
    }
    const Labels& labels = graph_.labels_of(part.node);
    const Cost built = Costing{extracted_, query_.penalties}.of(part.node, part.from, part.to);
    if (!built.is_finite() || !unavoided_.permits(labels)) return {no_way};
    if (is_one_way) return {built, Violation::Kind::one_way};
    const Cost cost = graph_.cost_between(part.node, part.from, part.to);
    if (!cost.is_finite()) return {built, Violation::Kind::closure};
    if (const auto kind = forbidden_by(labels, Violation::Kind::one_way)) return {cost, kind};
    if (costs_.along(part.node, part.from, part.to, delay * elapsed_per_tick).cost.is_finite()) return {cost};
    return {cost, query_.clock().has_timetable(labels) ? Violation::Kind::timed : Violation::Kind::closure};
}

ViolationSearch::Step ViolationSearch::across(NodeId from, std::optional<Turn> turn, std::uint64_t delay) {
    if (!turn) return {{}, Violation::Kind::turn};
    const Labels& labels = graph_.labels_of(*turn);
    if (!unavoided_.permits(labels)) return {no_way};
    const Cost cost = graph_[turn->cost].cost();
    if (!cost.is_finite()) return {{}, Violation::Kind::turn};
    if (const auto kind = forbidden_by(labels, Violation::Kind::turn)) return {cost, kind};
    if (!costs_.across(from, *turn, delay * elapsed_per_tick).cost.is_finite())
        return {cost, Violation::Kind::timed};
    if (!query_.rules.through.permits(join(labels, graph_.labels_of(turn->to))))
        return {cost, Violation::Kind::no_through};
    return {cost};
}

std::pair<NodeId, std::optional<Turn>> ViolationSearch::turn_onto(NodeId from, NodeId exit) const {
    for (const Turn turn : graph_.turns_from(from))
        if (graph_.original(turn.to) == exit) return {turn.to, turn};
    return {exit, std::nullopt};
}

std::uint32_t ViolationSearch::key_of(const Reach& reach) const {
    return std::min<double>(starts_[reach.start].key + reach.cost.length + reach.surcharge, unreachable);
}

ViolationSearch::Reach ViolationSearch::onward(Reach reach, Length offset) {
    const Step step =
        along({reach.end.node, reach.end.offset, offset}, starts_[reach.start].delay + reach.cost.duration);
    reach.end.offset = offset;
    reach.cost = reach.cost + step.cost;
    if (step.violation) reach.surcharge += step.cost.length / 4;
    reach.violates |= step.violation.has_value();
    return reach;
}

void ViolationSearch::expand(std::uint32_t number, const LengthToPoint& length_left) {
    constexpr Length turn_surcharge = 20'00;
    const NodeId node = reaches_[number].end.node;
    const Reach through = onward(reaches_[number], graph_.nodes[index(node)].length);
    const Start& start = starts_[through.start];
    const auto exits = graph_.exits_of(graph_.end_of(node));
    if (!through.cost.is_finite() || through.cost.length + length_left(exits[0]) > start.max_length) return;
    for (const NodeId exit : exits) {
        const auto [next, turn] = turn_onto(node, exit);
        const Step step = across(node, turn, start.delay + through.cost.duration);
        // The graph has no turns between two roads that may not be travelled that way, and none is to blame.
        const bool is_bad_turn =
            step.violation && (extracted_[node].cost.is_finite() || exit == reversed(graph_.original(node)));
        const Reach reach{{next, 0},
                          through.cost + step.cost,
                          through.surcharge + (is_bad_turn ? turn_surcharge : 0),
                          through.start,
                          number,
                          through.violates || step.violation.has_value()};
        std::uint32_t& known = numbers_[index(next)];
        if (!reach.cost.is_finite() || (known != 0 && key_of(reaches_[known - 1]) <= key_of(reach))) continue;
        if (known == 0) {
            reaches_.emplace_back();
            known = reaches_.size();
        }
        reaches_[known - 1] = reach;
        queue_.push(key_of(reach), known - 1);
    }
}

std::span<const ViolationSearch::Reach> ViolationSearch::run(std::span<const Start> starts,
                                                             const LengthToPoint& length_left) {
    starts_ = starts;
    reaches_.clear();
    numbers_.clear();
    for (std::uint32_t start = 0; start < starts.size(); ++start) {
        reaches_.push_back({.end = starts[start].position, .start = start});
        queue_.push(key_of(reaches_.back()), start);
    }
    for (std::size_t settled = 1; !queue_.empty(); ++settled) {
        if (settled % 1024 == 0) query_.deadline.check();
        if (const auto [key, number] = queue_.pop(); key == key_of(reaches_[number]))
            expand(number, length_left);
    }
    return reaches_;
}

void ViolationSearch::append_nodes(const Reach& reach, std::vector<NodeId>& nodes) const {
    const auto first = std::ssize(nodes);
    nodes.push_back(reach.end.node);
    for (std::uint32_t at = reach.parent; at < reaches_.size(); at = reaches_[at].parent)
        nodes.push_back(reaches_[at].end.node);
    std::reverse(nodes.begin() + first, nodes.end());
}

std::optional<Violation> ViolationSearch::add_up(Path& path, std::uint64_t delay) {
    std::optional<Violation> on_road;
    std::optional<Violation> at_turn;
    const auto add = [&](const Step& step, NodeId node, const Labels& labels,
                         std::optional<Violation>& first) {
        path.timed_costs.push_back(step.cost);
        path.cost = path.cost + step.cost;
        path.labels = join(path.labels, labels);
        if (step.violation && (!first || first->kind == Violation::Kind::no_through))
            first = {*step.violation, node, labels};
    };
    for (std::size_t at = 0; at < path.nodes.size(); ++at) {
        const NodeId node = path.nodes[at];
        if (at > 0) {
            const auto turn = graph_.turn_between(path.nodes[at - 1], node);
            add(across(path.nodes[at - 1], turn, delay + path.cost.duration), node,
                turn ? join(graph_.labels_of(*turn), graph_.labels_of(node)) : Labels{}, at_turn);
        }
        add(along(part_of(graph_, path, at), delay + path.cost.duration), node, graph_.labels_of(node),
            on_road);
    }
    // A forbidden road also explains the turns onto it and off it.
    return on_road ? on_road : at_turn;
}

}  // namespace sidestep
