#include "core/graph/graph_check.hpp"

#include <algorithm>

#include "core/graph/spatial_index.hpp"
#include "core/util/error.hpp"
#include "core/util/utf8.hpp"

// Each check relies only on those before it.

namespace sidestep {
namespace {

void require_of_graph(bool holds, std::string_view fault) {
    if (!holds) throw Error{"the graph is damaged: {}", fault};
}

void require_of_graph(bool holds, std::string_view subject, std::size_t number, std::string_view fault) {
    if (!holds) throw Error{"the graph is damaged: {} {} {}", subject, number, fault};
}

template <class Offset>
bool are_valid_offsets(std::span<const Offset> first, std::size_t size) {
    return !first.empty() && first.front() == 0 && first.back() == size && std::ranges::is_sorted(first);
}

void check_graph_sizes(const Graph& graph, const Catalog& catalog) {
    require_of_graph(!graph.roads.empty(), "it has no roads");
    require_of_graph(graph.nodes.size() == 2 * graph.roads.size() + graph.copied.size(),
                     "nodes do not match roads");
    require_of_graph(graph.point_osm_ids.size() == graph.points.size(), "OSM ids do not match points");
    require_of_graph(graph.first_turn.size() == graph.nodes.size() + 1 &&
                         are_valid_offsets(graph.first_turn, graph.turns.size()),
                     "turns do not match nodes");
    require_of_graph(graph.exits.size() == 2 * graph.roads.size() &&
                         are_valid_offsets(graph.first_exit, graph.exits.size()),
                     "exits do not match roads");
    require_of_graph(are_valid_offsets(graph.first_string, graph.string_pool.size()),
                     "texts do not match letters");
    require_of_graph(graph.connectivity.size() == catalog.vehicles.size() * graph.nodes.size(),
                     "reaches do not match vehicles");
    require_of_graph(!graph.label_sets.empty() && graph.label_sets[0] == Labels{},
                     "label set 0 is not the empty one");
    require_of_graph(graph.first_string.size() > 1 && graph[TextId{}].empty(), "text 0 is not the empty one");
}

/// Reading a `bool` that is neither 0 nor 1 is undefined, so this looks at its byte.
bool is_valid_bool(const bool& flag) { return *reinterpret_cast<const unsigned char*>(&flag) <= 1; }

void check_graph_ways(const Graph& graph) {
    const std::size_t text_count = graph.first_string.size() - 1;
    for (std::size_t number = 0; number < text_count; ++number) {
        const std::string_view text = graph[id_at<TextId>(number)];
        require_of_graph(valid_utf8(text) == text, "text", number, "is not UTF-8");
    }
    for (std::size_t number = 0; number < graph.ways.size(); ++number) {
        const Way& way = graph.ways[number];
        const TextId highest = std::max(
            {way.name, way.ref, way.pronunciation, way.destinations[0], way.destinations[1], way.exits});
        require_of_graph(index(highest) < text_count, "way", number, "has an unknown text");
        require_of_graph(way.road_class <= RoadClass::steps && way.circle <= Circle::rotary &&
                             std::ranges::max(way.mode) <= TravelMode::pushing &&
                             is_valid_bool(way.is_link) && is_valid_bool(way.drives_on_left) &&
                             is_valid_bool(way.is_startpoint),
                         "way", number, "is of an unknown kind");
    }
}

void check_graph_roads(const Graph& graph, const Catalog& catalog) {
    const Box earth{Coordinate::from_degrees(-180, -90), Coordinate::from_degrees(180, 90)};
    for (std::size_t point = 0; point < graph.points.size(); ++point)
        require_of_graph(earth.contains(graph.points[point]) && catalog.bounds.contains(graph.points[point]),
                         "point", point, "is out of bounds");

    std::uint64_t next_point = 0;
    for (std::size_t number = 0; number < graph.roads.size(); ++number) {
        const Road& road = graph.roads[number];
        const auto require = [&](bool holds, std::string_view fault) {
            require_of_graph(holds, "road", number, fault);
        };
        require(road.first_point == next_point && road.point_count >= 2 &&
                    next_point + road.point_count <= graph.points.size(),
                "has misplaced points");
        next_point += road.point_count;
        require(index(road.way) < graph.ways.size(), "has an unknown way");
        require(index(std::max(road.from, road.to)) < graph.first_exit.size() - 1, "has an unknown junction");
        std::uint64_t length = 0;
        for (std::uint64_t point = road.first_point + 1; point < next_point; ++point)
            length += length_between(graph.points[point - 1], graph.points[point]);
        // Another machine's cosine may round a segment the other way.
        const Length stored = graph.nodes[2 * number].cost.length;
        require(stored == graph.nodes[2 * number + 1].cost.length && stored <= length + 1 &&
                    length <= stored + 1ULL,
                "is not as long as its points");
    }
    require_of_graph(next_point == graph.points.size(), "some points belong to no road");
}

void check_graph_junctions(const Graph& graph) {
    const auto start_point = [&](NodeId node) {
        const auto points = graph.points_of(graph.road_of(node));
        return graph.direction_of(node) == Direction::forward ? points.front() : points.back();
    };
    std::vector<bool> is_listed(graph.exits.size());
    for (std::size_t number = 0; number + 1 < graph.first_exit.size(); ++number) {
        const auto exits = graph.exits_of(id_at<JunctionId>(number));
        for (const NodeId exit : exits) {
            require_of_graph(index(exit) < is_listed.size() && !is_listed[index(exit)] &&
                                 index(graph.start_of(exit)) == number &&
                                 start_point(exit) == start_point(exits.front()),
                             "junction", number, "lists an exit that is not its own");
            is_listed[index(exit)] = true;
        }
    }
}

void check_graph_nodes(const Graph& graph) {
    require_of_graph(std::ranges::is_sorted(graph.copied) &&
                         (graph.copied.empty() || index(graph.copied.back()) < 2 * graph.roads.size()),
                     "copies do not match nodes");
    for (std::size_t number = 0; number < graph.nodes.size(); ++number) {
        const Node& node = graph.nodes[number];
        const Node& original = graph[graph.original(id_at<NodeId>(number))];
        require_of_graph(node.cost.weight <= unreachable && index(node.labels) < graph.label_sets.size(),
                         "node", number, "has an invalid weight or labels");
        require_of_graph(node.cost == original.cost && node.labels == original.labels, "node", number,
                         "differs from the one that it copies");
    }
}

void check_graph_turns(const Graph& graph) {
    for (std::size_t number = 0; number < graph.turn_costs.size(); ++number) {
        const TurnCost& cost = graph.turn_costs[number];
        require_of_graph(cost.weight < unreachable && index(cost.labels) < graph.label_sets.size(),
                         "turn cost", number, "has an invalid weight or labels");
    }
    // A traffic file closes nodes and leaves their turns.
    const auto was_open = [&](NodeId node) {
        return graph[node].cost.is_finite() ||
               std::ranges::binary_search(graph.traffic, graph.original(node), {}, &SegmentCost::node);
    };
    for (std::size_t number = 0; number < graph.nodes.size(); ++number) {
        const auto node = id_at<NodeId>(number);
        const auto require = [&](bool holds, std::string_view fault) {
            require_of_graph(holds, "node", number, fault);
        };
        for (const Turn& turn : graph.turns_from(node)) {
            require(index(turn.to) < graph.nodes.size() && index(turn.cost) < graph.turn_costs.size(),
                    "has a turn to nowhere");
            require(graph.start_of(turn.to) == graph.end_of(node), "has a turn to a road elsewhere");
            require(was_open(node) && was_open(turn.to), "has a turn to or from a closed direction");
            require(graph.turn_between(node, turn.to) == &turn, "has the same turn twice");
        }
    }
}

void check_graph_traffic(const Graph& graph) {
    require_of_graph(std::ranges::is_sorted(graph.traffic, {}, &SegmentCost::node),
                     "traffic is out of order");
    for (auto segment = graph.traffic.begin(); segment != graph.traffic.end();) {
        const NodeId node = segment->node;
        require_of_graph(index(node) < 2 * graph.roads.size(), "traffic names an unknown node");
        Cost sum;
        std::uint32_t point_count = 1;
        for (; segment != graph.traffic.end() && segment->node == node; ++segment, ++point_count)
            sum = sum + segment->cost;
        require_of_graph(point_count == graph[graph.road_of(node)].point_count && sum == graph[node].cost,
                         "node", index(node), "does not match its traffic");
    }
}

void check_graph_index(const Graph& graph) {
    const std::vector<IndexBox> expected = build_spatial_index(graph);
    require_of_graph(std::ranges::equal(std::as_bytes(std::span{expected}), std::as_bytes(graph.index_boxes)),
                     "the spatial index does not match the roads");
}

}  // namespace

void check_invariants(const Graph& graph, const Catalog& catalog) {
    check_graph_sizes(graph, catalog);
    check_graph_ways(graph);
    check_graph_roads(graph, catalog);
    check_graph_junctions(graph);
    check_graph_nodes(graph);
    check_graph_traffic(graph);
    check_graph_turns(graph);
    check_graph_index(graph);
}

}  // namespace sidestep
