#pragma once

#include <vector>

#include "extractor/connectivity/strong_components.hpp"

namespace sidestep {

/// The extent of a strongly connected component.
struct ComponentSize {
    std::uint64_t nodes = 0;
    std::uint64_t length = 0;

    /// No turn leads from a node to itself, so a cycle needs two nodes.
    bool has_cycle() const { return nodes > 1; }
};

/// The condensation of a graph under the strictest filter: each strongly connected component becomes one
/// node, and all closed directions become node 0. It is small, and each vehicle's components are unions of
/// its nodes.
struct Condensation {
    Condensation(const Graph& full, const Filter& strictest);

    std::vector<ComponentSize> sizes_of(const StrongComponents& components) const;

    /// For each node of the full graph, the condensed node that contains it.
    std::vector<NodeId> node_for;
    Graph graph;
    /// The same graph with every turn reversed.
    Graph transposed;
    PackedArray<ComponentSize> sizes;
};

}  // namespace sidestep
