#pragma once

#include <optional>

#include "base/util/sparse_map.hpp"
#include "router/search/engine.hpp"
#include "router/search/graph/end_search.hpp"

namespace sidestep {

/// Breadth-first search that adds to `nodes` every node reachable from them in `direction`, over the turns
/// for which `admits(NodeId known, NodeId other, Turn)` holds. Returns false if it stopped at `max_nodes`.
bool flood_fill(const Query& query, Direction direction, SparseMap<bool>& nodes, std::size_t max_nodes,
                auto&& admits) {
    for (std::size_t next = 0; next < nodes.size(); ++next) {
        if (next == max_nodes) return false;
        if (next % 4096 == 4095) query.deadline.check();
        const auto node = id_at<NodeId>(nodes.key_at(next));
        query.graph().for_turns(node, direction, [&](NodeId other, Turn turn) {
            if (admits(node, other, turn)) nodes[index(other)] = true;
        });
    }
    return true;
}

/// What each road and turn costs a search of the turn graph, and whether the search may take it. It applies
/// the rules, the penalties of a `Costing` and, after `keep_time`, the clock. Each thread needs its own.
///
/// `elapsed` is always the moment at which the search reaches the road or turn.
class StepCosts {
public:
    using Phase = EndRule::Phase;

    /// The result of passing along part of a node, or across a turn.
    struct Passage {
        /// Not finite if the passage is closed.
        Cost cost;
        Elapsed end = 0;
        /// Whether a timed ban permits the passage only to destination traffic. Only a one-to-all search sets
        /// this, because it has no far terminal to decide by.
        bool is_for_far_end = false;
    };

    /// `query` must outlive this.
    StepCosts(const Query& query, Direction direction, const Costing& costing)
        : query_{query}, graph_{costing.graph()}, costing_{costing}, rule_{graph_, query.rules, direction} {}

    /// Applies timed bans and speeds from now on, if the query has a time. `far` has no options in a
    /// one-to-all search. Both terminals must outlive this.
    void keep_time(const Terminal& near, const Terminal& far);

    const Query& query() const { return query_; }
    const Costing& costing() const { return costing_; }
    const EndRule& rule() const { return rule_; }

    /// The passage along a node between two offsets, which may come in either order.
    Passage along(NodeId node, Length one, Length other, Elapsed elapsed) {
        const Length from = std::min(one, other);
        const Length to = std::max(one, other);
        const Node whole = graph_[node];
        const Cost usual = to - from != whole.cost.length ? costing_.of(node, from, to)
                           : costing_.has_penalties()     ? costing_.of(node)
                                                          : whole.cost;
        const Elapsed end = elapsed + elapsed_per_tick * usual.duration;
        if (!timing_ || timing_->clock.ignores(graph_[whole.labels], end)) return {usual, end};
        return admitted(timing_->clock.along({node, from, to}, usual, elapsed), node, node);
    }

    Passage across(NodeId from, Turn turn, Elapsed elapsed) {
        const Cost usual = costing_.of(turn);
        if (!timing_ || timing_->clock.ignores(graph_.labels_of(turn), 0))
            return {usual, elapsed + elapsed_per_tick * usual.duration};
        return admitted(timing_->clock.across(from, turn, usual, elapsed), from, turn.to);
    }

    /// As `EndRule::phase_after`, for a step whose passages may be `is_for_far_end`.
    std::optional<Phase> phase_after(Phase phase, NodeId from, Turn turn, NodeId next,
                                     bool is_for_far_end) const {
        const auto after = is_for_far_end ? std::nullopt : rule_.phase_after(phase, from, turn, next);
        if (after || !timing_ || !timing_->goes_to_all || (!is_for_far_end && phase != Phase::far_end))
            return after;
        return EndRule{graph_, timing_->untimed(query_), rule_.direction()}.phase_after(Phase::far_end, from,
                                                                                        turn, next);
    }

    /// Recomputes a path's costs at the query's time, with `delay` ticks of other travel between that time
    /// and the path. Returns false if the path is closed then.
    bool time(Path& path, std::uint64_t delay);
    /// After `time` failed: the dated closure that it met, unless the time had changed a weight before that.
    std::optional<Penalties::Closure> first_closure_met() {
        return timing_ && !timing_->clock.has_raised_weight() ? timing_->clock.take_closure_met()
                                                              : std::nullopt;
    }

private:
    struct Timing {
        Clock clock;
        bool goes_to_all;
        /// The source and the target.
        std::array<const Terminal*, 2> terminals;
        /// For each terminal, the roads on which a timed ban spares destination traffic. See `zone_at`.
        std::array<std::optional<SparseMap<bool>>, 2> zones;
        mutable std::optional<Rules> untimed_rules;

        const Rules& untimed(const Query& query) const {
            return untimed_rules ? *untimed_rules
                                 : untimed_rules.emplace(query.rules.untimed(query.catalog()));
        }
    };

    Passage admitted(Clock::Passage passage, NodeId one, NodeId other);
    const SparseMap<bool>& zone_at(Timing& timing, Direction end) const;

    const Query& query_;
    const Graph& graph_;
    Costing costing_;
    EndRule rule_;
    std::optional<Timing> timing_;
};

/// The direction in which a search must run to know the time on each road: backward from a time of arrival.
inline Direction direction_of_time(const Query& query) {
    return query.rules.time && query.rules.time->is_arrival ? Direction::backward : Direction::forward;
}

/// The costs for a path between two terminals, with the query's penalties and its time.
StepCosts costs_between(const Query& query, const Terminal& source, const Terminal& target);

}  // namespace sidestep
