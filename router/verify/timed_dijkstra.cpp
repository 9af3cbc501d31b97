#include "router/verify/timed_dijkstra.hpp"

#include <algorithm>
#include <array>
#include <queue>
#include <tuple>

#include "router/search/model/segments.hpp"

namespace sidestep {
namespace {

StatedRules without_time(StatedRules stated) {
    stated.time.reset();
    return stated;
}

/// The queue of a search whose states are a node and one of three parts.
class CostQueue {
public:
    explicit CostQueue(std::size_t node_count) : costs_(node_count, {no_way, no_way, no_way}) {}

    void offer(NodeId node, std::size_t part, Cost cost) {
        if (cost.weight >= costs_[index(node)][part].weight) return;
        costs_[index(node)][part] = cost;
        queue_.emplace(cost.weight, node, part);
    }
    /// Calls `settle(NodeId, part, Cost)` for each state that is lighter than `best`, lightest first.
    void run(const Weight& best, const auto& settle) {
        while (!queue_.empty() && std::get<0>(queue_.top()) < best) {
            const auto [weight, node, part] = queue_.top();
            queue_.pop();
            if (const Cost cost = costs_[index(node)][part]; cost.weight == weight) settle(node, part, cost);
        }
    }

private:
    using State = std::tuple<Weight, NodeId, std::size_t>;

    std::vector<std::array<Cost, 3>> costs_;
    std::priority_queue<State, std::vector<State>, std::greater<>> queue_;
};

}  // namespace

TimedDijkstra::TimedDijkstra(const Catalog& catalog, const Graph& graph, const StatedRules& stated)
    : graph_{graph},
      is_arrival_{stated.time.value_or(TravelTime{}).is_arrival},
      lifted_{catalog, graph, stated},
      untimed_{catalog, graph, without_time(stated)},
      clock_{catalog, graph, untimed_.rules_, stated.time.value_or(TravelTime{})} {}

std::set<NodeId> TimedDijkstra::zone_around(const PlainDijkstra::End& end, Part part) const {
    std::vector<NodeId> waiting;
    for (const auto& [node, offset] : end.positions) {
        if ((offset == 0 || offset == graph_[node].cost.length) && !untimed_.is_open(node, part)) return {};
        waiting.push_back(node);
    }
    std::set<NodeId> zone;
    while (!waiting.empty()) {
        const NodeId node = waiting.back();
        waiting.pop_back();
        if (!untimed_.is_open(node, part) || lifted_.rules_.use_of(node) == PlainRules::Use::never ||
            !zone.insert(node).second)
            continue;
        if (part == Part::leaving)
            for (const Turn turn : graph_.turns_from(node)) waiting.push_back(turn.to);
        else
            graph_.for_turns_to(node, [&](NodeId from, Turn) { waiting.push_back(from); });
    }
    return zone;
}

TimedDijkstra::Ends TimedDijkstra::ends_of(const Waypoint& from, const Waypoint& to) const {
    Ends ends{lifted_.source_at(from), lifted_.target_at(to)};
    ends.zone = zone_around(ends.source, Part::leaving);
    ends.zone.merge(zone_around(ends.target, Part::arriving));
    return ends;
}

Cost TimedDijkstra::along(const Ends& ends, NodeId node, Length from, Length to,
                          std::uint64_t elapsed) const {
    const auto [cost, use] = clock_.along(node, lifted_.rules_.cost_of(node, from, to), elapsed);
    return use <= (ends.zone.contains(node) ? PlainRules::Use::at_ends : PlainRules::Use::anywhere) ? cost
                                                                                                    : no_way;
}

Cost TimedDijkstra::across(const Ends& ends, NodeId from, Turn turn, std::uint64_t elapsed) const {
    const auto [cost, use] = clock_.across(from, turn, lifted_.rules_.cost_of(turn), elapsed);
    const bool is_in_zone = ends.zone.contains(from) || ends.zone.contains(turn.to);
    return use <= (is_in_zone ? PlainRules::Use::at_ends : PlainRules::Use::anywhere) ? cost : no_way;
}

Weight TimedDijkstra::weight_forwards(const Ends& ends) const {
    CostQueue queue{graph_.nodes.size()};
    Weight best = unreachable;
    const auto settle = [&](Position from, Part part, Cost so_far) {
        const auto cost_at = [&](Length offset) {
            return so_far + along(ends, from.node, from.offset, offset, so_far.duration);
        };
        for (const Position to : ends.target.positions)
            if (to == from || (to.node == from.node && to.offset > from.offset &&
                               lifted_.may_end_on(to.node, part, ends.target)))
                best = std::min(best, cost_at(to.offset).weight);
        const Cost at_end = cost_at(graph_[from.node].cost.length);
        for (const Turn turn : graph_.turns_from(from.node)) {
            // An earlier part can do all that a later one can.
            std::optional<Part> earliest;
            lifted_.for_parts_after(from.node, part, turn, ends.target,
                                    [&](Part next) { earliest = std::min(earliest.value_or(next), next); });
            if (earliest)
                queue.offer(turn.to, index(*earliest),
                            at_end + across(ends, from.node, turn, at_end.duration));
        }
    };
    for (const Position start : ends.source.positions)
        settle(start, lifted_.first_part(start.node, ends.source), {});
    queue.run(best, [&](NodeId node, std::size_t part, Cost cost) {
        settle({node, 0}, id_at<Part>(part), cost);
    });
    return best;
}

/// A state is the end of a node, with the part that the path is in on that node.
Weight TimedDijkstra::weight_backwards(const Ends& ends) const {
    constexpr std::array parts{Part::leaving, Part::through, Part::arriving};
    CostQueue queue{graph_.nodes.size()};
    Weight best = unreachable;
    const auto settle = [&](Position to, Part part, Cost so_far, bool may_travel) {
        const auto cost_at = [&](Length offset) {
            return offset < to.offset && !may_travel
                       ? no_way
                       : so_far + along(ends, to.node, offset, to.offset, so_far.duration);
        };
        for (const Position from : ends.source.positions)
            if (from.node == to.node && from.offset <= to.offset &&
                part == lifted_.first_part(from.node, ends.source))
                best = std::min(best, cost_at(from.offset).weight);
        const Cost at_start = cost_at(0);
        graph_.for_turns_to(to.node, [&](NodeId from, Turn turn) {
            for (const Part before : parts)
                lifted_.for_parts_after(from, before, turn, ends.target, [&](Part after) {
                    if (after == part)
                        queue.offer(from, index(before),
                                    at_start + across(ends, from, turn, at_start.duration));
                });
        });
    };
    for (const Position end : ends.target.positions)
        for (const Part part : parts) settle(end, part, {}, lifted_.may_end_on(end.node, part, ends.target));
    queue.run(best, [&](NodeId node, std::size_t part, Cost cost) {
        settle({node, graph_[node].cost.length}, id_at<Part>(part), cost, true);
    });
    return best;
}

Weight TimedDijkstra::weight(const Waypoint& from, const Waypoint& to) const {
    return is_arrival_ ? weight_backwards(ends_of(from, to)) : weight_forwards(ends_of(from, to));
}

std::string TimedDijkstra::fault_in(const Path& path, const Waypoint& from, const Waypoint& to) const {
    const Ends ends = ends_of(from, to);
    Path usual = path;
    usual.cost = {};
    Cost cost;
    for (std::size_t step = 0; step < path.nodes.size(); ++step) {
        const std::size_t at = is_arrival_ ? path.nodes.size() - 1 - step : step;
        if (step > 0) {
            const NodeId before = path.nodes[is_arrival_ ? at : at - 1];
            const auto turn = graph_.turn_between(before, path.nodes[is_arrival_ ? at + 1 : at]);
            if (!turn) return "it takes a turn that does not exist";
            cost = cost + across(ends, before, *turn, cost.duration);
            usual.cost = usual.cost + lifted_.rules_.cost_of(*turn);
        }
        const NodePart part = part_of(graph_, path, at);
        cost = cost + along(ends, part.node, part.from, part.to, cost.duration);
        usual.cost = usual.cost + lifted_.rules_.cost_of(part.node, part.from, part.to);
    }
    if (std::string fault = lifted_.fault_in(usual, ends.source, ends.target); !fault.empty()) return fault;
    if (!cost.is_finite()) return "it takes a road or turn that is closed at that time";
    return cost == path.cost ? "" : "its cost is not that of its parts at that time";
}

}  // namespace sidestep
