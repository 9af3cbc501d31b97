#include "dataset/graph/graph_check.hpp"

#include <algorithm>

#include "base/util/error.hpp"
#include "base/util/unicode.hpp"
#include "dataset/graph/spatial_index.hpp"

// The checks run in a fixed order, and each assumes only what earlier checks have established.

namespace sidestep {
namespace {

void require_of_graph(bool holds, std::string_view fault) {
    if (!holds) throw Error{"the graph is damaged: {}", fault};
}

void require_of_graph(bool holds, std::string_view subject, std::size_t number, std::string_view fault) {
    if (!holds) throw Error{"the graph is damaged: {} {} {}", subject, number, fault};
}

bool divides(const PackedArray<ItemRange>& ranges, std::size_t item_count) {
    std::uint64_t next = 0;
    for (const ItemRange range : ranges) {
        if (range.first != next || range.count > item_count - next) return false;
        next += range.count;
    }
    return next == item_count;
}

void check_graph_packing(const Graph& graph) {
    const auto check = [](const char* name, const auto& array) {
        if constexpr (requires { array.is_well_formed(); })
            require_of_graph(array.bytes().empty() || array.is_well_formed(),
                             fmt::format("its section {} cannot be unpacked", name));
    };
    Graph::each(check, graph);
}

void check_graph_sizes(const Graph& graph) {
    require_of_graph(!graph.roads.empty(), "it has no roads");
    require_of_graph(graph.nodes.size() == 2 * graph.roads.size() + graph.copied.size() &&
                         (graph.node_weights.empty() ? graph.node_paces.size() : graph.node_weights.size()) ==
                             graph.nodes.size(),
                     "nodes do not match roads");
    require_of_graph(
        graph.point_ranges.size() == graph.roads.size() && divides(graph.point_ranges, graph.points.size()),
        "points do not match roads");
    require_of_graph(graph.point_osm_ids.size() == graph.points.size(), "OSM ids do not match points");
    require_of_graph(graph.way_run_ranges.size() == graph.roads.size() &&
                         divides(graph.way_run_ranges, graph.way_runs.size()),
                     "OSM ways do not match roads");
    require_of_graph(
        graph.turn_ranges.size() == graph.nodes.size() && divides(graph.turn_ranges, graph.turns.size()),
        "turns do not match nodes");
    require_of_graph(
        graph.exits.size() == 2 * graph.roads.size() && divides(graph.exit_ranges, graph.exits.size()),
        "exits do not match roads");
    require_of_graph(!graph.first_string.empty() && graph.first_string.front() == 0 &&
                         graph.first_string.back() == graph.string_pool.size() &&
                         std::ranges::is_sorted(graph.first_string),
                     "texts do not match letters");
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

void check_graph_sites(const Graph& graph) {
    const auto is_known = [&](SiteId site) { return index(site) < graph.sites.size(); };
    require_of_graph(
        graph.road_sites.size() == graph.roads.size() && std::ranges::all_of(graph.road_sites, is_known),
        "sites do not match roads");
    for (const Site& site : graph.sites)
        require_of_graph(is_valid_bool(site.is_underground), "a site is of an unknown kind");
}

void check_graph_roads(const Graph& graph, const Catalog& catalog) {
    const Box earth{Coordinate::from_degrees(-180, -90), Coordinate::from_degrees(180, 90)};
    SpatialIndexBuilder expected_index;
    std::vector<Coordinate> points;
    for (std::size_t number = 0; number < graph.roads.size(); ++number) {
        const Road road = graph.roads[number];
        const auto require = [&](bool holds, std::string_view fault) {
            require_of_graph(holds, "road", number, fault);
        };
        points.clear();
        graph.points_of(id_at<RoadId>(number)).copy_to(std::back_inserter(points));
        require(points.size() >= 2, "has misplaced points");
        for (const Coordinate point : points)
            require(earth.contains(point) && catalog.bounds.contains(point), "has a point out of bounds");
        require(index(road.way) < graph.ways.size(), "has an unknown way");
        require(index(std::max(road.from, road.to)) < graph.exit_ranges.size(), "has an unknown junction");
        std::uint64_t length = 0;
        for (std::size_t at = 1; at < points.size(); ++at)
            length += length_between(points[at - 1], points[at]);
        // Another machine's cosine may round a segment the other way.
        const Length stored = graph.nodes[2 * number].length;
        require(
            stored == graph.nodes[2 * number + 1].length && stored <= length + 1 && length <= stored + 1ULL,
            "is not as long as its points");
        expected_index.add_road(points, graph[road.way].road_class);
    }
    const GrowingArray<IndexBox> boxes = std::move(expected_index).finish();
    require_of_graph(std::ranges::equal(std::as_bytes(std::span{boxes}), std::as_bytes(graph.index_boxes)),
                     "the spatial index does not match the roads");
}

void check_graph_junctions(const Graph& graph) {
    const auto start_point = [&](NodeId node) {
        const auto points = graph.points_of(graph.road_of(node));
        return graph.direction_of(node) == Direction::forward ? points.front() : points.back();
    };
    std::vector<bool> is_listed(graph.exits.size());
    for (std::size_t number = 0; number < graph.exit_ranges.size(); ++number) {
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

void check_graph_timetables(const Graph& graph, const Catalog& catalog) {
    const std::size_t pace_count = graph.paces.size() / catalog.time_metric_count();
    const auto is_pace = [&](PaceId pace) { return index(pace) < pace_count; };
    require_of_graph(graph.paces.size() % catalog.time_metric_count() == 0 &&
                         (graph.pace_limits.empty() || graph.pace_limits.size() == graph.paces.size()) &&
                         graph.node_paces.size() == graph.nodes.size() &&
                         std::ranges::all_of(graph.node_paces, is_pace),
                     "paces do not match nodes");
    require_of_graph(
        graph.turn_timetables.size() == graph.turn_costs.size() &&
            graph.further_turn_costs.size() == (catalog.time_metric_count() - 1) * graph.turn_costs.size(),
        "turn costs do not match metrics");
    require_of_graph(graph.first_timed_case.size() > 1 && std::ranges::is_sorted(graph.first_timed_case) &&
                         graph.first_timed_case.back() == graph.timed_cases.size(),
                     "timetables do not match their cases");
    const auto is_timetable = [&](TimetableId id) { return index(id) + 1 < graph.first_timed_case.size(); };
    require_of_graph(std::ranges::is_sorted(graph.timed_nodes, {}, &TimedNode::node) &&
                         std::ranges::all_of(graph.timed_nodes, is_timetable, &TimedNode::timetable) &&
                         std::ranges::all_of(graph.turn_timetables, is_timetable),
                     "a node or turn has an unknown timetable");
    for (std::size_t node = 0; node < 2 * graph.roads.size(); ++node)
        if (const LabelsId labels = graph.nodes[node].labels; index(labels) < graph.label_sets.size())
            require_of_graph(!graph[labels].flags().intersects(catalog.timed_flags) ||
                                 graph.timetable_of(id_at<NodeId>(node)) != TimetableId{},
                             "node", node, "lacks its timetable");
    for (const TimedCase& timed : graph.timed_cases)
        require_of_graph(timed.condition_count <= TimedCase::max_conditions &&
                             std::ranges::max(timed.conditions) < catalog.conditions.size() &&
                             index(timed.labels) < graph.label_sets.size() &&
                             (timed.pace == none<PaceId> || is_pace(timed.pace)),
                         "a timetable has an invalid case");
}

void check_graph_signs(const Graph& graph) {
    const auto is_text = [&](TextId text) { return index(text) + 1 < graph.first_string.size(); };
    const auto has_runs = [](ItemRange range) { return range.count > 0; };
    require_of_graph(std::ranges::all_of(graph.way_run_ranges, has_runs) &&
                         graph.speed_limits.size() == graph.way_runs.size(),
                     "speed limits do not match OSM ways");
    require_of_graph(graph.node_signs.size() == 2 * graph.roads.size() &&
                         std::ranges::all_of(graph.node_signs, is_text, &NodeSigns::turn_lanes),
                     "signs do not match nodes");
    for (const ManeuverOverride& stated : graph.maneuver_overrides)
        require_of_graph(stated.maneuver < ManeuverOverride::maneuvers.size() &&
                             stated.direction < ManeuverOverride::directions.size(),
                         "a maneuver is of an unknown kind");
    for (const NamedPlace place : graph.places)
        require_of_graph(is_text(place.name) && place.kind < NamedPlace::kinds.size(),
                         "a place is of an unknown kind");
    for (const NameWord word : graph.name_words)
        require_of_graph(word.place < graph.places.size(), "the index of names has an unknown place");
}

void check_graph_nodes(const Graph& graph) {
    require_of_graph(std::ranges::is_sorted(graph.copied) &&
                         (graph.copied.empty() || index(graph.copied.back()) < 2 * graph.roads.size()),
                     "copies do not match nodes");
    for (std::size_t number = 0; number < graph.nodes.size(); ++number) {
        const Node node = graph[id_at<NodeId>(number)];
        const Node original = graph[graph.original(id_at<NodeId>(number))];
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
        return graph[node].cost.is_finite() || graph.has_traffic(node);
    };
    for (std::size_t number = 0; number < graph.nodes.size(); ++number) {
        const auto node = id_at<NodeId>(number);
        const auto require = [&](bool holds, std::string_view fault) {
            require_of_graph(holds, "node", number, fault);
        };
        const auto turns = graph.turns_from(node);
        for (const Turn turn : turns) {
            require(index(turn.to) < graph.nodes.size() && index(turn.cost) < graph.turn_costs.size(),
                    "has a turn to nowhere");
            require(graph.start_of(turn.to) == graph.end_of(node), "has a turn to a road elsewhere");
            require(was_open(node) && was_open(turn.to), "has a turn to or from a closed direction");
            require(std::ranges::count(turns, turn.to, &Turn::to) == 1, "has the same turn twice");
        }
    }
}

void check_graph_traffic(const Graph& graph) {
    require_of_graph(std::ranges::is_sorted(graph.traffic, {}, &SegmentCost::node),
                     "traffic is out of order");
    require_of_graph(graph.traffic_sources.empty() || graph.traffic_sources.size() == graph.traffic.size(),
                     "traffic does not match its sources");
    for (auto segment = graph.traffic.begin(); segment != graph.traffic.end();) {
        const NodeId node = segment->node;
        require_of_graph(index(node) < 2 * graph.roads.size(), "traffic names an unknown node");
        Cost sum;
        std::uint32_t point_count = 1;
        for (; segment != graph.traffic.end() && segment->node == node; ++segment, ++point_count)
            sum = sum + segment->cost;
        if (graph.minimises_distance && sum.is_finite()) sum.weight = sum.length;
        require_of_graph(
            point_count == graph.points_of(graph.road_of(node)).size() && sum == graph[node].cost, "node",
            index(node), "does not match its traffic");
    }
}

void check_graph_connectivity(const Graph& graph, const Catalog& catalog) {
    const auto is_in_palette = [&](std::uint32_t first) {
        return first + catalog.vehicles.size() <= graph.connectivity_palette.size();
    };
    require_of_graph(graph.connectivity.size() == graph.nodes.size() &&
                         std::ranges::all_of(graph.connectivity, is_in_palette),
                     "connectivity does not match nodes and vehicles");
}

}  // namespace

void check_invariants(const Graph& graph, const Catalog& catalog) {
    check_graph_packing(graph);
    check_graph_sizes(graph);
    check_graph_ways(graph);
    check_graph_sites(graph);
    check_graph_roads(graph, catalog);
    check_graph_junctions(graph);
    check_graph_timetables(graph, catalog);
    check_graph_signs(graph);
    check_graph_nodes(graph);
    check_graph_traffic(graph);
    check_graph_turns(graph);
    check_graph_connectivity(graph, catalog);
}

}  // namespace sidestep
