#pragma once

// Whole shortest-path trees are compared with Dijkstra's, since most faults of a hierarchy spoil only a few
// of their nodes, which a table of random stops would miss.

#include <doctest/doctest.h>

#include <queue>

#include "router/search/ch/hierarchy_search.hpp"
#include "router/search/engine.hpp"
#include "router/search/table/many_to_many.hpp"
#include "router/verify/plain_rules.hpp"

namespace sidestep {

/// The turn graph under a request, for a path that drives through.
struct JudgedGraph {
    JudgedGraph(const Engine& engine, const StatedRules& stated)
        : graph{engine.graph()}, rules{engine.catalog(), graph, stated} {}

    /// From the start of a node to that of the next.
    Cost cost_of(NodeId from, Turn turn) const {
        const bool is_permitted = std::max({rules.use_of(from), rules.use_of(turn), rules.use_of(turn.to)}) ==
                                  PlainRules::Use::anywhere;
        return is_permitted ? rules.cost_of(from, 0, graph[from].cost.length) + rules.cost_of(turn) : no_way;
    }

    std::vector<Weight> tree_of(NodeId root, Direction direction) const {
        using Entry = std::pair<Weight, NodeId>;
        std::vector<Weight> weights(graph.nodes.size(), unreachable);
        std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue;
        queue.emplace(weights[index(root)] = 0, root);
        while (!queue.empty()) {
            const Entry next = queue.top();
            queue.pop();
            if (next.first != weights[index(next.second)]) continue;
            graph.for_turns(next.second, direction, [&](NodeId other, Turn turn) {
                const Weight weight = add_weights(
                    next.first, cost_of(direction == Direction::forward ? next.second : other, turn).weight);
                if (weight < weights[index(other)]) queue.emplace(weights[index(other)] = weight, other);
            });
        }
        return weights;
    }

    Cost cost_along(std::span<const NodeId> nodes) const {
        Cost total;
        for (std::size_t step = 1; step < nodes.size(); ++step)
            total =
                total + cost_of(nodes[step - 1], graph.turn_between(nodes[step - 1], nodes[step]).value());
        return total;
    }

    const Graph& graph;
    PlainRules rules;
};

/// Compares the trees out of and into one node, and returns whether both are right. It also checks some
/// paths.
inline bool has_right_trees(const FilteredHierarchy& hierarchy, const JudgedGraph& judge,
                            const Penalties* penalties, NodeId root) {
    const Graph& graph = judge.graph;
    // An area closes only its border, so the hierarchy knows nothing of paths that begin inside it.
    const Costing costing{graph, penalties};
    const auto is_outside = [&](NodeId node) {
        return costing.of(node, 0, graph[node].cost.length).is_finite();
    };
    if (!is_outside(root)) return true;
    SourceLists all;
    for (std::size_t node = 0; node < graph.nodes.size(); ++node) all.push_back({{id_at<NodeId>(node)}});
    const SourceLists one{{{root}}};
    const std::vector<Cost> out = many_to_many(hierarchy, one, all);
    const std::vector<Cost> in = many_to_many(hierarchy, all, one);
    const std::vector<Weight> expected_out = judge.tree_of(root, Direction::forward);
    const std::vector<Weight> expected_in = judge.tree_of(root, Direction::backward);
    for (std::size_t node = 0; node < all.size(); ++node)
        if (out[node].weight != expected_out[node] ||
            (is_outside(id_at<NodeId>(node)) && in[node].weight != expected_in[node]))
            return false;

    HierarchySearch search;
    for (std::size_t node = index(root) % 7; node < all.size(); node += 1 + all.size() / 12) {
        REQUIRE(search.run(hierarchy, one[0], all[node]) == expected_out[node]);
        if (expected_out[node] == unreachable) continue;
        std::vector<NodeId> nodes;
        search.append_path(hierarchy, nodes);
        REQUIRE((nodes.front() == root && nodes.back() == id_at<NodeId>(node)));
        REQUIRE(judge.cost_along(nodes).weight == expected_out[node]);
    }
    return true;
}

}  // namespace sidestep
