#include "router/verify/plain_dijkstra.hpp"

#include <algorithm>
#include <array>
#include <queue>
#include <tuple>

namespace sidestep {
namespace {

/// The parts of a path, as `ends.hpp` describes them.
enum class Part : std::uint8_t { leaving, through, arriving };

/// Says in which parts of a path each turn can be made.
struct PathGrammar {
    const Query& query;
    const Terminal& source;
    const Terminal& target;

    bool is_open(NodeId node, Direction direction) const {
        const Terminal& terminal = direction == Direction::forward ? source : target;
        return terminal.may_be_open && EndRule{query.graph(), query.rules, direction}.is_open(node);
    }

    Part first_part(NodeId node) const {
        return is_open(node, Direction::forward) ? Part::leaving : Part::through;
    }

    /// Whether the path may end on `node` after running some way along it.
    bool may_end_on(NodeId node, Part part) const {
        return part == Part::leaving || is_open(node, Direction::backward) ||
               query.rules.through.permits(query.graph().labels_of(node));
    }

    /// Calls `visit(Part)` for each part that the path can be in after the turn.
    void after(NodeId from, Part part, Turn turn, const auto& visit) const {
        const Graph& graph = query.graph();
        const Labels labels =
            join(join(graph.labels_of(from), graph.labels_of(turn)), graph.labels_of(turn.to));
        if (!query.rules.ends.permits(labels)) return;
        if (part == Part::leaving) visit(first_part(turn.to));
        if (part != Part::arriving && query.rules.through.permits(labels)) visit(Part::through);
        if (is_open(turn.to, Direction::backward)) visit(Part::arriving);
    }
};

bool has_option(const Terminal& terminal, Position position) {
    return std::ranges::count(terminal.options, position, &Terminal::Option::position) > 0;
}

}  // namespace

Weight plain_dijkstra(const Query& query, const Terminal& source, const Terminal& target) {
    const Graph& graph = query.graph();
    const Costing costing{graph, query.penalties};
    const PathGrammar grammar{query, source, target};
    using State = std::tuple<Weight, NodeId, Part>;
    std::priority_queue<State, std::vector<State>, std::greater<>> queue;
    std::vector<std::array<Weight, 3>> weights(graph.nodes.size(), {unreachable, unreachable, unreachable});
    Weight best = unreachable;

    const auto go_on = [&](Position from, Weight weight, Part part) {
        for (const auto& [to, initial_weight] : target.options)
            if (to.node == from.node &&
                (to.offset == from.offset || (to.offset > from.offset && grammar.may_end_on(to.node, part))))
                best =
                    std::min(best, add_weights(weight, costing.of(to.node, from.offset, to.offset).weight));
        const Weight at_end = add_weights(weight, costing.onward(from).weight);
        for (const Turn turn : graph.turns_from(from.node))
            grammar.after(from.node, part, turn, [&](Part next) {
                const Weight offer = add_weights(at_end, costing.of(turn).weight);
                Weight& known = weights[index(turn.to)][index(next)];
                if (offer < known) queue.emplace(known = offer, turn.to, next);
            });
    };
    for (const auto& [position, initial_weight] : source.options)
        go_on(position, initial_weight, grammar.first_part(position.node));
    while (!queue.empty() && std::get<Weight>(queue.top()) < best) {
        const auto [weight, node, part] = queue.top();
        queue.pop();
        if (weight == weights[index(node)][index(part)]) go_on({node, 0}, weight, part);
    }
    return best;
}

std::string fault_in(const Path& path, const Query& query, const Terminal& source, const Terminal& target) {
    const Graph& graph = query.graph();
    const Costing costing{graph, query.penalties};
    const PathGrammar grammar{query, source, target};
    if (!has_option(source, {path.nodes.front(), path.start_offset}))
        return "it does not begin at the source";
    if (!has_option(target, {path.nodes.back(), path.end_offset})) return "it does not end at the target";

    Part part = grammar.first_part(path.nodes.front());
    Position at{path.nodes.front(), path.start_offset};
    Cost cost;
    for (const NodeId next : std::span{path.nodes}.subspan(1)) {
        const Turn* turn = graph.turn_between(at.node, next);
        if (turn == nullptr) return "it takes a turn that does not exist";
        // An earlier part can do all that a later one can.
        std::optional<Part> earliest;
        grammar.after(at.node, part, *turn,
                      [&](Part after) { earliest = std::min(earliest.value_or(after), after); });
        if (!earliest) return "it takes a road or turn that the request forbids";
        part = *earliest;
        cost = cost + costing.onward(at) + costing.of(*turn);
        at = {next, 0};
    }
    if (at.offset > path.end_offset) return "it runs backwards";
    if (at.offset < path.end_offset && !grammar.may_end_on(at.node, part))
        return "it ends on a road that the request forbids";
    return cost + costing.of(at.node, at.offset, path.end_offset) == path.cost
               ? ""
               : "its cost is not that of its parts";
}

}  // namespace sidestep
