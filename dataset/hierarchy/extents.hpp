#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "dataset/graph/graph.hpp"

// Contraction leaves a shortcut out when another path makes it needless. A node's extent is a box round those
// other paths. If a road in the box gets dearer, the node may need the shortcuts that it left out.

namespace sidestep {

/// A rectangle of cells, ends included, in a grid of 65,536 by 65,536 over the map.
struct GridBox {
    std::uint16_t west = 0;
    std::uint16_t south = 0;
    std::uint16_t east = 0;
    std::uint16_t north = 0;

    /// The box that holds nothing.
    static constexpr GridBox empty() { return {0xFFFF, 0xFFFF, 0, 0}; }

    constexpr bool intersects(GridBox other) const {
        return west <= other.east && other.west <= east && south <= other.north && other.south <= north;
    }
    friend constexpr GridBox join(GridBox a, GridBox b) {
        return {std::min(a.west, b.west), std::min(a.south, b.south), std::max(a.east, b.east),
                std::max(a.north, b.north)};
    }
    friend constexpr bool operator==(GridBox, GridBox) = default;
};

/// The cell that stands for a node in extents. Any cell would give exact results, and a near one gives small
/// extents.
GridBox cell_of(const Graph& graph, NodeId node);

/// A node, and a box that is its extent or a part of that.
struct NodeExtent {
    NodeId node;
    GridBox box;
};

/// A packed R-tree of the nodes' extents. `entries` are the bytes of a `PackedArray`, sorted by the size of
/// the extent and then by node. `boxes` has a box for each 16 entries, then one for each 16 of those, and so
/// on.
struct ExtentTree {
    /// Makes the arrays from `count` extents, in which `GridBox::empty` stands for none. It packs best if
    /// their nodes rise.
    static void pack(std::uint32_t count, const std::function<NodeExtent(std::uint32_t)>& extent_at,
                     std::vector<std::byte>& entries, std::vector<GridBox>& boxes);

    /// Calls `visit` with the node of each extent that holds one of `cells`.
    void for_nodes_over(std::span<const GridBox> cells, const std::function<void(NodeId)>& visit) const;
    /// Whether the tree can be read, and names only nodes below `node_count`. Safe on any bytes.
    bool is_well_formed(std::size_t node_count) const;

    std::span<const std::byte> entries;
    std::span<const GridBox> boxes;
};

}  // namespace sidestep
