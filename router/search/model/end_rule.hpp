#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>

#include "core/graph/catalog.hpp"
#include "core/graph/graph.hpp"
#include "router/search/model/path.hpp"

namespace sidestep {

/// The rule for a route's ends, as one direction of search sees it.
///
/// A path has three parts, any of which may be empty: a run of open nodes out of the source, a middle that
/// `Rules::through` permits, and a run of open nodes into the target. A node is open if it is permitted at
/// the ends alone, such as a private road, or lies behind such a road or gate. The turns after the first
/// run's nodes, and before the last run's, need only be permitted by `Rules::ends`.
class EndRule {
public:
    /// The parts of a path, in the order in which the search meets them.
    enum class Phase : std::uint8_t { near_end, middle, far_end };

    /// A forward search starts at the source, and a backward search at the target.
    EndRule(const Graph& graph, const Rules& rules, Direction direction)
        : graph_{graph}, rules_{rules}, direction_{direction} {}

    /// Whether `node` may be in the run at the end where the search starts.
    bool is_open(NodeId node) const { return is_open(node, direction_); }

    /// The phase after stepping onto `next`, over roads and a turn with `labels`. Returns nullopt if the step
    /// is forbidden.
    std::optional<Phase> phase_after(Phase phase, const Labels& labels, NodeId next) const {
        if (phase == Phase::middle && rules_.through.permits(labels)) return Phase::middle;
        if (!rules_.ends.permits(labels)) return std::nullopt;
        if (phase == Phase::near_end) return is_open(next) ? Phase::near_end : Phase::middle;
        return is_open(next, opposite(direction_)) ? std::optional{Phase::far_end} : std::nullopt;
    }

    // Standing at a junction with a public road gives no right to the private road beside it.

    /// Whether `position` is at one end of a public road.
    bool is_at_end_of_public_road(Position position) const {
        return is_at_junction(position) && !is_open(position.node);
    }
    /// Whether `position` is at a junction from which the search can set out on some public road.
    bool is_at_public_junction(Position position) const {
        if (!is_at_junction(position)) return false;
        const JunctionId junction =
            position.offset == 0 ? graph_.start_of(position.node) : graph_.end_of(position.node);
        return std::ranges::any_of(graph_.exits_of(junction), [&](NodeId exit) {
            const NodeId node = direction_ == Direction::forward ? exit : reversed(exit);
            return graph_[node].cost.is_finite() && !is_open(node);
        });
    }

private:
    bool is_at_junction(Position position) const {
        return position.offset == 0 || position.offset >= graph_[position.node].cost.length;
    }

    bool is_open(NodeId node, Direction direction) const {
        const Connectivity connectivity = graph_.connectivity_of(node, rules_.vehicle);
        const bool is_behind_gate = (direction == Direction::forward ? connectivity.leaves_by_gate
                                                                     : connectivity.arrives_by_gate) != 0;
        return is_behind_gate || !rules_.through.permits(graph_.labels_of(node));
    }

    const Graph& graph_;
    const Rules& rules_;
    Direction direction_;
};

}  // namespace sidestep
