#include "router/verify/plain_dijkstra.hpp"

#include <algorithm>
#include <array>
#include <optional>
#include <queue>
#include <tuple>

namespace sidestep {

bool PlainDijkstra::is_open(NodeId node, Part part) const {
    if (rules_.use_of(node) != PlainRules::Use::anywhere) return true;
    const Connectivity connectivity = graph_.connectivity_of(node, vehicle_);
    return part == Part::leaving ? connectivity.leaves_by_gate != 0 : connectivity.arrives_by_gate != 0;
}

PlainDijkstra::End PlainDijkstra::end_at(const std::vector<Position>& positions, Part part) const {
    const auto is_public_junction = [&](Position at) {
        return (at.offset == 0 || at.offset == graph_[at.node].cost.length) && !is_open(at.node, part);
    };
    return {positions, std::ranges::any_of(positions, is_public_junction)};
}

PlainDijkstra::End PlainDijkstra::source_at(const Waypoint& waypoint) const {
    return end_at(waypoint.departures, Part::leaving);
}

PlainDijkstra::End PlainDijkstra::target_at(const Waypoint& waypoint) const {
    End target = end_at(waypoint.arrivals, Part::arriving);
    for (std::size_t copy = 2 * graph_.roads.size(); copy < graph_.nodes.size(); ++copy)
        for (const Position arrival : waypoint.arrivals)
            if (graph_.original(id_at<NodeId>(copy)) == arrival.node)
                target.positions.push_back({id_at<NodeId>(copy), arrival.offset});
    return target;
}

PlainDijkstra::Part PlainDijkstra::first_part(NodeId node, const End& source) const {
    return !source.is_at_public_junction && is_open(node, Part::leaving) ? Part::leaving : Part::through;
}

bool PlainDijkstra::may_arrive_over(NodeId node, const End& target) const {
    return !target.is_at_public_junction && is_open(node, Part::arriving);
}

bool PlainDijkstra::may_end_on(NodeId node, Part part, const End& target) const {
    const PlainRules::Use use = rules_.use_of(node);
    if (use != PlainRules::Use::at_ends) return use == PlainRules::Use::anywhere;
    return part == Part::leaving || may_arrive_over(node, target);
}

void PlainDijkstra::for_parts_after(NodeId from, Part part, Turn turn, const End& target,
                                    const auto& visit) const {
    const auto use = std::max({rules_.use_of(from), rules_.use_of(turn), rules_.use_of(turn.to)});
    if (use == PlainRules::Use::never) return;
    if (part == Part::leaving) visit(is_open(turn.to, Part::leaving) ? Part::leaving : Part::through);
    if (part != Part::arriving && use == PlainRules::Use::anywhere) visit(Part::through);
    if (may_arrive_over(turn.to, target)) visit(Part::arriving);
}

Weight PlainDijkstra::weight(const End& source, const End& target) const {
    using State = std::tuple<Weight, NodeId, Part>;
    std::priority_queue<State, std::vector<State>, std::greater<>> queue;
    std::vector<std::array<Weight, 3>> weights(graph_.nodes.size(), {unreachable, unreachable, unreachable});
    Weight best = unreachable;

    const auto settle = [&](Position from, Weight so_far, Part part) {
        const auto weight_at = [&](Length offset) {
            return add_weights(so_far, rules_.cost_of(from.node, from.offset, offset).weight);
        };
        for (const Position to : target.positions)
            if (to == from ||
                (to.node == from.node && to.offset > from.offset && may_end_on(to.node, part, target)))
                best = std::min(best, weight_at(to.offset));
        const Weight at_end = weight_at(graph_[from.node].cost.length);
        for (const Turn turn : graph_.turns_from(from.node))
            for_parts_after(from.node, part, turn, target, [&](Part next) {
                const Weight offer = add_weights(at_end, rules_.cost_of(turn).weight);
                Weight& known = weights[index(turn.to)][index(next)];
                if (offer < known) queue.emplace(known = offer, turn.to, next);
            });
    };
    for (const Position start : source.positions) settle(start, 0, first_part(start.node, source));
    while (!queue.empty() && std::get<Weight>(queue.top()) < best) {
        const auto [so_far, node, part] = queue.top();
        queue.pop();
        if (so_far == weights[index(node)][index(part)]) settle({node, 0}, so_far, part);
    }
    return best;
}

std::string PlainDijkstra::fault_in(const Path& path, const End& source, const End& target) const {
    Position at{path.nodes.front(), path.start_offset};
    if (std::ranges::count(source.positions, at) == 0) return "it does not begin at the source";
    if (std::ranges::count(target.positions, Position{path.nodes.back(), path.end_offset}) == 0)
        return "it does not end at the target";

    Part part = first_part(at.node, source);
    Cost cost;
    for (const NodeId next : std::span{path.nodes}.subspan(1)) {
        const auto turns = graph_.turns_from(at.node);
        const auto turn = std::ranges::find(turns, next, &Turn::to);
        if (turn == turns.end()) return "it takes a turn that does not exist";
        // An earlier part can do all that a later one can.
        std::optional<Part> earliest;
        for_parts_after(at.node, part, *turn, target,
                        [&](Part after) { earliest = std::min(earliest.value_or(after), after); });
        if (!earliest) return "it takes a road or turn that the request forbids";
        part = *earliest;
        cost = cost + rules_.cost_of(at.node, at.offset, graph_[at.node].cost.length) + rules_.cost_of(*turn);
        at = {next, 0};
    }
    if (at.offset > path.end_offset) return "it runs backwards";
    if (at.offset < path.end_offset && !may_end_on(at.node, part, target))
        return "it ends on a road that the request forbids";
    cost = cost + rules_.cost_of(at.node, at.offset, path.end_offset);
    if (!cost.is_finite()) return "it takes a road that is closed";
    return cost == path.cost ? "" : "its cost is not that of its parts";
}

}  // namespace sidestep
