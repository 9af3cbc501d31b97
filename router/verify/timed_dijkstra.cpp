#include "router/verify/timed_dijkstra.hpp"

#include <algorithm>
#include <array>
#include <queue>
#include <tuple>

#include "dataset/graph/path.hpp"

namespace sidestep {
namespace {

StatedRules without_time(StatedRules stated) {
    stated.time.reset();
    return stated;
}

/// The queue of a search whose states are a node and one of three parts.
class CostQueue {
public:
    CostQueue(std::size_t node_count, Measure measure)
        : measure_{measure}, known_(node_count, {{{no_way}, {no_way}, {no_way}}}) {}

    void offer(NodeId node, std::size_t part, PlainClock::Progress progress) {
        if (!is_less(progress.cost, known_[index(node)][part].cost)) return;
        known_[index(node)][part] = progress;
        queue_.emplace(progress.cost.*measure_, node, part);
    }

    /// Offers the cost of a whole path.
    void finish(Cost cost) {
        if (is_less(cost, best_)) best_ = cost;
    }

    /// Calls `settle(NodeId, part, Progress)` for each state in turn, and returns the best that finished.
    Cost run(const auto& settle) {
        while (!queue_.empty() && !(best_.is_finite() && std::get<0>(queue_.top()) >= best_.*measure_)) {
            const auto [amount, node, part] = queue_.top();
            queue_.pop();
            if (const auto known = known_[index(node)][part]; known.cost.*measure_ == amount)
                settle(node, part, known);
        }
        return best_;
    }

private:
    using State = std::tuple<Weight, NodeId, std::size_t>;

    bool is_less(Cost one, Cost other) const {
        return one.is_finite() && (!other.is_finite() || one.*measure_ < other.*measure_);
    }

    Measure measure_;
    Cost best_ = no_way;
    std::vector<std::array<PlainClock::Progress, 3>> known_;
    std::priority_queue<State, std::vector<State>, std::greater<>> queue_;
};

}  // namespace

TimedDijkstra::TimedDijkstra(const Catalog& catalog, const Graph& graph, const StatedRules& stated,
                             DatedCosts dated)
    : graph_{graph},
      is_arrival_{stated.time.value_or(TravelTime{}).is_arrival},
      lifted_{catalog, graph, stated},
      untimed_{catalog, graph, without_time(stated)},
      clock_{catalog, graph, untimed_.rules_, stated.time.value_or(TravelTime{})},
      dated_{std::move(dated)} {}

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

TimedDijkstra::Ends TimedDijkstra::ends_of(const PlainDijkstra::End& source,
                                           const PlainDijkstra::End& target) const {
    Ends ends{source, target};
    ends.zone = zone_around(ends.source, Part::leaving);
    ends.zone.merge(zone_around(ends.target, Part::arriving));
    return ends;
}

PlainClock::Progress TimedDijkstra::along(const Ends& ends, NodeId node, Length from, Length to,
                                          Progress before) const {
    const auto cost_at = [&](UtcTime time) {
        return dated_ ? dated_({node, from, to}, time) : lifted_.rules_.cost_of(node, from, to);
    };
    const auto [after, use] = clock_.along(node, cost_at, before);
    return use <= (ends.zone.contains(node) ? PlainRules::Use::at_ends : PlainRules::Use::anywhere)
               ? after
               : Progress{no_way};
}

PlainClock::Progress TimedDijkstra::across(const Ends& ends, NodeId from, Turn turn, Progress before) const {
    const auto [after, use] = clock_.across(from, turn, lifted_.rules_.cost_of(turn), before);
    const bool is_in_zone = ends.zone.contains(from) || ends.zone.contains(turn.to);
    return use <= (is_in_zone ? PlainRules::Use::at_ends : PlainRules::Use::anywhere) ? after
                                                                                      : Progress{no_way};
}

Cost TimedDijkstra::cost_forwards(const Ends& ends, Measure measure) const {
    CostQueue queue{graph_.nodes.size(), measure};
    const auto settle = [&](Position from, Part part, Progress so_far) {
        const auto progress_at = [&](Length offset) {
            return along(ends, from.node, from.offset, offset, so_far);
        };
        for (const Position to : ends.target.positions)
            if (to == from || (to.node == from.node && to.offset > from.offset &&
                               lifted_.may_end_on(to.node, part, ends.target)))
                queue.finish(progress_at(to.offset).cost);
        const Progress at_end = progress_at(graph_[from.node].cost.length);
        for (const Turn turn : graph_.turns_from(from.node)) {
            // Keep only the earliest part, since it permits every continuation that a later one does.
            std::optional<Part> earliest;
            lifted_.for_parts_after(from.node, part, turn, ends.target,
                                    [&](Part next) { earliest = std::min(earliest.value_or(next), next); });
            if (earliest) queue.offer(turn.to, index(*earliest), across(ends, from.node, turn, at_end));
        }
    };
    for (const Position start : ends.source.positions)
        settle(start, lifted_.first_part(start.node, ends.source), {});
    return queue.run([&](NodeId node, std::size_t part, Progress so_far) {
        settle({node, 0}, id_at<Part>(part), so_far);
    });
}

/// A state is the end of a node, with the part that the path is in on that node.
Cost TimedDijkstra::cost_backwards(const Ends& ends, Measure measure) const {
    constexpr std::array parts{Part::leaving, Part::through, Part::arriving};
    CostQueue queue{graph_.nodes.size(), measure};
    const auto settle = [&](Position to, Part part, Progress so_far, bool may_travel) {
        const auto progress_at = [&](Length offset) {
            return offset < to.offset && !may_travel ? Progress{no_way}
                                                     : along(ends, to.node, offset, to.offset, so_far);
        };
        for (const Position from : ends.source.positions)
            if (from.node == to.node && from.offset <= to.offset &&
                part == lifted_.first_part(from.node, ends.source))
                queue.finish(progress_at(from.offset).cost);
        const Progress at_start = progress_at(0);
        graph_.for_turns_to(to.node, [&](NodeId from, Turn turn) {
            for (const Part before : parts)
                lifted_.for_parts_after(from, before, turn, ends.target, [&](Part after) {
                    if (after == part) queue.offer(from, index(before), across(ends, from, turn, at_start));
                });
        });
    };
    for (const Position end : ends.target.positions)
        for (const Part part : parts) settle(end, part, {}, lifted_.may_end_on(end.node, part, ends.target));
    return queue.run([&](NodeId node, std::size_t part, Progress so_far) {
        settle({node, graph_[node].cost.length}, id_at<Part>(part), so_far, true);
    });
}

Cost TimedDijkstra::cost(const PlainDijkstra::End& source, const PlainDijkstra::End& target,
                         Measure measure) const {
    const Ends ends = ends_of(source, target);
    return is_arrival_ ? cost_backwards(ends, measure) : cost_forwards(ends, measure);
}

std::string TimedDijkstra::fault_in(const Path& path, const Waypoint& from, const Waypoint& to) const {
    const Ends ends = ends_of(lifted_.source_at(from), lifted_.target_at(to));
    Path usual = path;
    usual.cost = {};
    Progress timed;
    for (std::size_t step = 0; step < path.nodes.size(); ++step) {
        const std::size_t at = is_arrival_ ? path.nodes.size() - 1 - step : step;
        if (step > 0) {
            const NodeId before = path.nodes[is_arrival_ ? at : at - 1];
            const auto turn = graph_.turn_between(before, path.nodes[is_arrival_ ? at + 1 : at]);
            if (!turn) return "it takes a turn that does not exist";
            timed = across(ends, before, *turn, timed);
            usual.cost = usual.cost + lifted_.rules_.cost_of(*turn);
        }
        const NodePart part = part_of(graph_, path, at);
        timed = along(ends, part.node, part.from, part.to, timed);
        usual.cost = usual.cost + lifted_.rules_.cost_of(part.node, part.from, part.to);
    }
    if (std::string fault = lifted_.fault_in(usual, ends.source, ends.target); !fault.empty()) return fault;
    if (!timed.cost.is_finite()) return "it takes a road or turn that is closed at that time";
    return timed.cost == path.cost ? "" : "its cost is not that of its parts at that time";
}

}  // namespace sidestep
