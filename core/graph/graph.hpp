#pragma once

#include <algorithm>
#include <span>
#include <string_view>

#include "core/graph/labels.hpp"
#include "core/graph/road.hpp"
#include "core/util/arrays.hpp"

namespace sidestep {

/// The arrays of the labelled turn graph (edge-based graph), owned or borrowed. Each `first_…` array holds
/// the offsets of an adjacency array, and ends with a sentinel.
template <template <class> class Array>
struct GraphArrays {
    /// Sorted along a Hilbert curve, so that neighbours on the map are near in memory.
    Array<Road> roads;
    /// The geometry of all roads, in road order and without gaps.
    Array<Coordinate> points;
    Array<OsmId> point_osm_ids;
    /// Two nodes for each road (`node_of`), then the copies that via-way restrictions need.
    Array<Node> nodes;
    /// The original node of each copy, in ascending order.
    Array<NodeId> copied;
    Array<std::uint64_t> first_turn;
    /// At most one turn joins two nodes, and none touches a direction that is closed to all vehicles.
    Array<Turn> turns;
    Array<TurnCost> turn_costs;
    Array<std::uint32_t> first_exit;
    /// For each junction, the nodes that begin there: closed ones too, but no copies.
    Array<NodeId> exits;
    Array<Labels> label_sets;
    Array<Way> ways;
    Array<std::uint64_t> first_string;
    /// Valid UTF-8.
    Array<char> string_pool;
    /// Indexed by vehicle, then by node.
    Array<Connectivity> connectivity;
    Array<IndexBox> index_boxes;

    /// Calls `visit(section name, that array of each graph...)` for every array.
    static void each(auto&& visit, auto&... graphs) {
        visit("roads", graphs.roads...);
        visit("points", graphs.points...);
        visit("point_osm_ids", graphs.point_osm_ids...);
        visit("nodes", graphs.nodes...);
        visit("copied", graphs.copied...);
        visit("first_turn", graphs.first_turn...);
        visit("turns", graphs.turns...);
        visit("turn_costs", graphs.turn_costs...);
        visit("first_exit", graphs.first_exit...);
        visit("exits", graphs.exits...);
        visit("label_sets", graphs.label_sets...);
        visit("ways", graphs.ways...);
        visit("first_letter", graphs.first_string...);
        visit("letters", graphs.string_pool...);
        visit("reaches", graphs.connectivity...);
        visit("index_boxes", graphs.index_boxes...);
    }
};

using GraphData = GraphArrays<Owned>;

/// A read-only view of a graph, cheap to copy.
struct Graph : GraphArrays<Borrowed> {
    /// The segment costs from a traffic file, sorted by node and then in the order of travel. May be empty.
    std::span<const SegmentCost> traffic;

    const Road& operator[](RoadId id) const { return roads[index(id)]; }
    const Node& operator[](NodeId id) const { return nodes[index(id)]; }
    const Labels& operator[](LabelsId id) const { return label_sets[index(id)]; }
    const TurnCost& operator[](TurnCostId id) const { return turn_costs[index(id)]; }
    const Way& operator[](WayId id) const { return ways[index(id)]; }
    std::string_view operator[](TextId id) const {
        const auto text = slice(string_pool, first_string, index(id));
        return {text.data(), text.size()};
    }

    /// The node that `node` is a copy of, or `node` itself.
    NodeId original(NodeId node) const {
        return index(node) < 2 * roads.size() ? node : copied[index(node) - 2 * roads.size()];
    }
    RoadId road_of(NodeId node) const { return id_at<RoadId>(index(original(node)) / 2); }
    Direction direction_of(NodeId node) const { return id_at<Direction>(index(original(node)) % 2); }
    const Way& way_of(NodeId node) const { return (*this)[(*this)[road_of(node)].way]; }
    const Labels& labels_of(NodeId node) const { return (*this)[(*this)[node].labels]; }
    const Labels& labels_of(Turn turn) const { return (*this)[(*this)[turn.cost].labels]; }
    Connectivity connectivity_of(NodeId node, std::size_t vehicle) const {
        return connectivity[vehicle * nodes.size() + index(node)];
    }

    JunctionId start_of(NodeId node) const {
        const Road& road = (*this)[road_of(node)];
        return direction_of(node) == Direction::forward ? road.from : road.to;
    }
    JunctionId end_of(NodeId node) const { return start_of(reversed(original(node))); }

    std::span<const Coordinate> points_of(RoadId road) const {
        return points.subspan((*this)[road].first_point, (*this)[road].point_count);
    }
    std::span<const Turn> turns_from(NodeId node) const { return slice(turns, first_turn, index(node)); }
    std::span<const NodeId> exits_of(JunctionId junction) const {
        return slice(exits, first_exit, index(junction));
    }
    /// The turn from `from` to `to`, or null.
    const Turn* turn_between(NodeId from, NodeId to) const;

    /// Calls `visit(NodeId)` for `node`, which must be an original, and for each of its copies.
    void for_node_and_copies(NodeId node, auto&& visit) const {
        visit(node);
        for (auto copy = std::lower_bound(copied.begin(), copied.end(), node);
             copy != copied.end() && *copy == node; ++copy)
            visit(id_at<NodeId>(2 * roads.size() + (copy - copied.begin())));
    }

    /// Calls `visit(NodeId from, Turn)` for each turn onto `node`.
    void for_turns_to(NodeId node, auto&& visit) const {
        for (const NodeId exit : exits_of(start_of(node)))
            for_node_and_copies(reversed(exit), [&](NodeId from) {
                if (const Turn* turn = turn_between(from, node)) visit(from, *turn);
            });
    }

    /// The cost of the part of `node` between two offsets from its start, `from <= to <= length`. Adjoining
    /// parts add up exactly. Not finite if the direction or one of those segments is closed.
    Cost cost_between(NodeId node, Length from, Length to) const;

private:
    template <class Item, class Offset>
    static std::span<const Item> slice(std::span<const Item> items, std::span<const Offset> first,
                                       std::size_t at) {
        return items.subspan(first[at], first[at + 1] - first[at]);
    }
};

inline Graph view_of(const GraphData& data) { return Graph{borrow(data), {}}; }

}  // namespace sidestep
