#pragma once

#include "core/graph/graph.hpp"
#include "router/search/model/path.hpp"
#include "router/search/model/penalties.hpp"

namespace sidestep {

/// The costs of nodes and turns under a request's penalties, if it has any. A part of a node that touches a
/// closure costs `no_way`. Filters are not applied here.
class Costing {
public:
    explicit Costing(const Graph& graph, const Penalties* penalties = nullptr)
        : graph_{graph}, penalties_{penalties != nullptr && !penalties->empty() ? penalties : nullptr} {}

    const Graph& graph() const { return graph_; }
    bool has_penalties() const { return penalties_ != nullptr; }

    /// This form is for the middle of a path, and so need not notice a road that lies deep in an area.
    Cost of(NodeId node) const {
        const Cost whole = graph_[node].cost;
        return has_penalties() ? penalised(whole, node, 0, whole.length) : whole;
    }
    /// The cost of the part of `node` between two offsets from its start.
    Cost of(NodeId node, Length from, Length to) const {
        const Cost part = graph_.cost_between(node, from, to);
        if (!has_penalties()) return part;
        return is_deep_in_area(node) ? no_way : penalised(part, node, from, to);
    }
    /// The cost from `position` to the end of its node.
    Cost onward(Position position) const {
        return of(position.node, position.offset, graph_[position.node].cost.length);
    }
    Cost of(Turn turn) const {
        const TurnCost& cost = graph_[turn.cost];
        return has_penalties() ? discouraged(cost.cost(), graph_[cost.labels]) : cost.cost();
    }

    /// The offset at which `position`'s node next meets a closure, going on (`forward`) or back, or else
    /// ends.
    Length open_until(Position position, Direction direction) const;

    /// Sets the cost and labels of a path from its nodes and offsets.
    void add_up(Path& path) const;

private:
    bool is_deep_in_area(NodeId node) const;
    Cost penalised(Cost cost, NodeId node, Length from, Length to) const;
    Cost discouraged(Cost cost, const Labels& labels) const;

    const Graph& graph_;
    const Penalties* penalties_;
};

}  // namespace sidestep
