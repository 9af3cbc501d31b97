#pragma once

#include <algorithm>
#include <optional>
#include <span>
#include <string_view>

#include "base/util/arrays.hpp"
#include "base/util/packed_array.hpp"
#include "dataset/graph/labels.hpp"
#include "dataset/graph/metric.hpp"
#include "dataset/graph/places.hpp"
#include "dataset/graph/road.hpp"
#include "dataset/graph/signs.hpp"
#include "dataset/graph/timetable.hpp"
#include "dataset/graph/traffic.hpp"

namespace sidestep {

/// The arrays of the labelled turn graph (edge-based graph). `Array` is `Owned` or `Borrowed`. Each
/// `…_ranges` array divides the array after it, in order and without gaps.
template <template <class> class Array>
struct GraphArrays {
    /// Sorted along a Hilbert curve, so that neighbours on the map are near in memory and pack well.
    PackedArray<Road> roads;
    /// For each road, its two or more points, both junctions included.
    PackedArray<ItemRange> point_ranges;
    PackedArray<Coordinate> points;
    PackedArray<OsmId> point_osm_ids;
    /// For each road, the OSM ways that it is made of.
    PackedArray<ItemRange> way_run_ranges;
    PackedArray<WayRun> way_runs;
    /// Two nodes for each road (`node_of`), then the copies that via-way restrictions need.
    PackedArray<NodeAttributes> nodes;
    /// The original node of each copy, in ascending order.
    Array<NodeId> copied;
    /// For each node, the turns out of it. At most one turn joins two nodes, and none touches a direction
    /// that is closed to all vehicles.
    PackedArray<ItemRange> turn_ranges;
    PackedArray<Turn> turns;
    /// For each junction, the nodes that begin there: closed ones too, but no copies.
    PackedArray<ItemRange> exit_ranges;
    PackedArray<NodeId> exits;

    /// `node_weights` and `turn_costs` hold all weights and durations of the first metric, so a change of
    /// speeds replaces only these two arrays.
    Array<NodeWeights> node_weights;
    Array<TurnCost> turn_costs;

    /// Each node's entry in a time metric's part of `paces`.
    PackedArray<PaceId> node_paces;
    /// The pace table of each time metric, one after the other.
    Array<Pace> paces;
    /// For each entry of `paces`, the most km/h to which traffic or a calibration may lift the metric's
    /// vehicle, or 0 for no limit. Formats 1 and 2 have none.
    Array<std::uint16_t> pace_limits;
    /// The `turn_costs` of each time metric after the first.
    Array<TurnCost> further_turn_costs;
    /// The nodes that have a timetable, sorted by node.
    Array<TimedNode> timed_nodes;
    /// The timetable of each entry of `turn_costs`.
    Array<TimetableId> turn_timetables;
    /// Where each timetable begins in `timed_cases`, and a sentinel.
    Array<std::uint32_t> first_timed_case;
    Array<TimedCase> timed_cases;

    /// The speed limits of each entry of `way_runs`.
    PackedArray<SpeedLimits> speed_limits;
    /// The signs of each node, except copies.
    PackedArray<NodeSigns> node_signs;
    /// Sorted by via node.
    Array<ManeuverOverride> maneuver_overrides;
    /// The places that can be found by name. A long street has an entry every few kilometres.
    PackedArray<NamedPlace> places;
    /// The index of names, sorted by key.
    PackedArray<NameWord> name_words;

    Array<Labels> label_sets;
    Array<Way> ways;
    /// For each road, its site.
    PackedArray<SiteId> road_sites;
    Array<Site> sites;
    /// The offset of each string in the pool, and a sentinel.
    Array<std::uint64_t> first_string;
    /// Valid UTF-8.
    Array<char> string_pool;
    /// For each node, where its entries begin in `connectivity_palette`. It has one entry for each vehicle.
    PackedArray<std::uint32_t> connectivity;
    Array<Connectivity> connectivity_palette;
    Array<IndexBox> index_boxes;

    /// Calls `visit(section name, that array of each graph...)` for every array.
    static void each(auto&& visit, auto&... graphs) {
        visit("roads", graphs.roads...);
        visit("point_ranges", graphs.point_ranges...);
        visit("points", graphs.points...);
        visit("point_osm_ids", graphs.point_osm_ids...);
        visit("way_run_ranges", graphs.way_run_ranges...);
        visit("way_runs", graphs.way_runs...);
        visit("nodes", graphs.nodes...);
        visit("copied", graphs.copied...);
        visit("turn_ranges", graphs.turn_ranges...);
        visit("turns", graphs.turns...);
        visit("exit_ranges", graphs.exit_ranges...);
        visit("exits", graphs.exits...);
        visit("node_weights", graphs.node_weights...);
        visit("turn_costs", graphs.turn_costs...);
        visit("label_sets", graphs.label_sets...);
        visit("ways", graphs.ways...);
        visit("road_sites", graphs.road_sites...);
        visit("sites", graphs.sites...);
        visit("first_string", graphs.first_string...);
        visit("string_pool", graphs.string_pool...);
        visit("connectivity", graphs.connectivity...);
        visit("connectivity_palette", graphs.connectivity_palette...);
        visit("index_boxes", graphs.index_boxes...);
        visit("speed_limits", graphs.speed_limits...);
        visit("node_signs", graphs.node_signs...);
        visit("maneuver_overrides", graphs.maneuver_overrides...);
        visit("places", graphs.places...);
        visit("name_words", graphs.name_words...);
        visit("node_paces", graphs.node_paces...);
        visit("paces", graphs.paces...);
        visit("pace_limits", graphs.pace_limits...);
        visit("further_turn_costs", graphs.further_turn_costs...);
        visit("timed_nodes", graphs.timed_nodes...);
        visit("turn_timetables", graphs.turn_timetables...);
        visit("first_timed_case", graphs.first_timed_case...);
        visit("timed_cases", graphs.timed_cases...);
    }
};

/// A graph that owns its arrays. `view_of` gives its `Graph`.
using GraphData = GraphArrays<Owned>;

/// A read-only view of a graph under one metric. Copies share the arrays.
struct Graph : GraphArrays<Borrowed> {
    /// The dataset's own traffic, sorted by node and then in the order of travel, and where each cost is
    /// from.
    std::span<const SegmentCost> traffic;
    std::span<const SpeedSource> traffic_sources;
    /// What speed files change on top of that, or null.
    const TrafficLayer* layer = nullptr;
    /// The time metric's parts of `paces` and `pace_limits`. The first gives the weights of nodes if
    /// `node_weights` is empty.
    std::span<const Pace> metric_paces;
    std::span<const std::uint16_t> metric_limits;
    /// Null unless a calibration found that durations differ by the hour.
    const HourlyPaces* hourly_paces = nullptr;
    /// Whether a node's weight is its length. `turn_costs` then have no weight.
    bool minimises_distance = false;

    /// This graph, which must be as extracted, under one of its `count` time metrics.
    Graph under_time_metric(std::size_t metric, std::size_t count) const;

    [[gnu::always_inline]] Road operator[](RoadId id) const { return roads[index(id)]; }
    [[gnu::always_inline]] Node operator[](NodeId id) const {
        const NodeAttributes node = nodes[index(id)];
        Cost cost = node_weights.empty()
                        ? metric_paces[index(node_paces[index(id)])].over(node.length)
                        : Cost{node_weights[index(id)].weight, node_weights[index(id)].duration, node.length};
        if (layer != nullptr) [[unlikely]]
            if (const NodeWeights* changed = layer->weights_of(id))
                cost = {changed->weight, changed->duration, node.length};
        if (minimises_distance && cost.is_finite()) [[unlikely]]
            cost.weight = std::min(node.length, unreachable - 1);
        return {cost, node.labels};
    }
    const Labels& operator[](LabelsId id) const { return label_sets[index(id)]; }
    const TurnCost& operator[](TurnCostId id) const { return turn_costs[index(id)]; }
    const Way& operator[](WayId id) const { return ways[index(id)]; }
    std::string_view operator[](TextId id) const {
        const std::uint64_t first = first_string[index(id)];
        return {string_pool.data() + first, first_string[index(id) + 1] - first};
    }

    /// Whether a node's pace or limit differs under the metric of `other`. A variant costs what its base does
    /// on every other node.
    bool differs_in_pace(const Graph& other, NodeId node) const {
        const std::size_t pace = index(node_paces[index(node)]);
        return metric_paces[pace] != other.metric_paces[pace] ||
               metric_limits[pace] != other.metric_limits[pace];
    }

    /// The node that `node` is a copy of, or `node` itself.
    NodeId original(NodeId node) const {
        return index(node) < 2 * roads.size() ? node : copied[index(node) - 2 * roads.size()];
    }
    RoadId road_of(NodeId node) const { return id_at<RoadId>(index(original(node)) / 2); }
    Direction direction_of(NodeId node) const { return id_at<Direction>(index(original(node)) % 2); }
    const Way& way_of(NodeId node) const { return (*this)[(*this)[road_of(node)].way]; }
    const Labels& labels_of(NodeId node) const { return (*this)[nodes[index(node)].labels]; }
    const Labels& labels_of(Turn turn) const { return (*this)[(*this)[turn.cost].labels]; }
    Site site_of(RoadId road) const { return sites[index(road_sites[index(road)])]; }
    Connectivity connectivity_of(NodeId node, std::size_t vehicle) const {
        return connectivity_palette[connectivity[index(node)] + vehicle];
    }

    std::span<const TimedCase> operator[](TimetableId id) const {
        const std::uint32_t first = first_timed_case[index(id)];
        return timed_cases.subspan(first, first_timed_case[index(id) + 1] - first);
    }
    TimetableId timetable_of(NodeId node) const {
        const auto found = std::ranges::lower_bound(timed_nodes, original(node), {}, &TimedNode::node);
        return found != timed_nodes.end() && found->node == original(node) ? found->timetable : TimetableId{};
    }

    JunctionId start_of(NodeId node) const {
        const Road road = (*this)[road_of(node)];
        return direction_of(node) == Direction::forward ? road.from : road.to;
    }
    JunctionId end_of(NodeId node) const { return start_of(reversed(original(node))); }

    PackedSpan<Coordinate> points_of(RoadId road) const { return slice(points, point_ranges[index(road)]); }
    PackedSpan<OsmId> osm_ids_of(RoadId road) const {
        return slice(point_osm_ids, point_ranges[index(road)]);
    }
    /// The position in `way_runs` of the run that holds a segment of a road.
    std::size_t way_run_number(RoadId road, std::uint32_t segment) const {
        const ItemRange range = way_run_ranges[index(road)];
        std::size_t run = range.first;
        while (run + 1 < range.first + range.count && way_runs[run + 1].first_segment <= segment) ++run;
        return run;
    }
    WayRun way_run_at(RoadId road, std::uint32_t segment) const {
        return way_runs[way_run_number(road, segment)];
    }
    NodeSigns signs_of(NodeId node) const { return node_signs[index(original(node))]; }
    PackedSpan<Turn> turns_from(NodeId node) const { return slice(turns, turn_ranges[index(node)]); }
    PackedSpan<NodeId> exits_of(JunctionId junction) const {
        return slice(exits, exit_ranges[index(junction)]);
    }
    std::optional<Turn> turn_between(NodeId from, NodeId to) const {
        for (const Turn turn : turns_from(from))
            if (turn.to == to) return turn;
        return std::nullopt;
    }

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
                if (const auto turn = turn_between(from, node)) visit(from, *turn);
            });
    }
    /// Calls `visit(NodeId other, Turn)` for each turn out of `node`, or backward for each turn into it.
    void for_turns(NodeId node, Direction direction, auto&& visit) const {
        if (direction == Direction::backward) return for_turns_to(node, visit);
        for (const Turn turn : turns_from(node)) visit(turn.to, turn);
    }

    /// The cost of the part of `node` between two offsets from its start, `from <= to <= length`. Adjoining
    /// parts add up exactly. Not finite if the direction or one of those segments is closed.
    Cost cost_between(NodeId node, Length from, Length to) const;
    NodeTraffic traffic_on(NodeId node) const;
    /// Whether a traffic file changed the speed of one of the node's segments.
    bool has_traffic(NodeId node) const {
        return (layer != nullptr || !traffic.empty()) && !traffic_on(node).segments.empty();
    }
    bool has_live_speeds() const {
        const TrafficLayer* top = layer;
        while (top != nullptr && !top->is_live) top = top->below.get();
        return top != nullptr;
    }
    /// This graph with `top` in place of its layers.
    Graph under(const TrafficLayer* top) const {
        Graph graph = *this;
        graph.layer = top;
        return graph;
    }

private:
    template <class Item>
    static PackedSpan<Item> slice(const PackedArray<Item>& items, ItemRange range) {
        return items.subspan(range.first, range.count);
    }
};

inline Graph view_of(const GraphData& data) { return Graph{borrow(data), {}}; }

}  // namespace sidestep
