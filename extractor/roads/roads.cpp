#include "extractor/roads/roads.hpp"

#include <algorithm>
#include <numeric>

#include "base/util/in_order.hpp"
#include "extractor/roads/geometry.hpp"
#include "extractor/roads/places.hpp"
#include "extractor/roads/signs.hpp"

namespace sidestep {
namespace {

/// A road before its junctions and its way are numbered.
struct UnnumberedRoad {
    VertexId from;
    VertexId to;
    WayId way;
    SiteId site;
    AttributesId attributes;
    std::array<NodeEnds, 2> ends;
};

std::uint32_t tagged_index_of(const RoadMap& map, VertexId vertex) {
    const auto found = std::ranges::lower_bound(map.tagged, vertex, {}, &TaggedVertex::vertex);
    const bool is_tagged = found != map.tagged.end() && found->vertex == vertex;
    return is_tagged ? found - map.tagged.begin() : NodeEnds::untagged;
}

UnnumberedRoad road_along(const RoadMap& map, const WaySegments& segments, const Chain& chain,
                          DirectedSegmentId last) {
    const WaySegment& representative = segments.all[chain.representative];
    const auto ending_with = [&](DirectedSegmentId segment) {
        return NodeEnds{tagged_index_of(map, segments.end_of(segment)),
                        static_cast<std::uint32_t>(direction_of(segment))};
    };
    return {segments.start_of(chain.first),
            segments.end_of(last),
            representative.way,
            id_at<SiteId>(representative.site),
            representative.attributes,
            {ending_with(last), ending_with(reversed(chain.first))}};
}

/// Creates the roads, and numbers junctions and ways in the order that the roads use them. Returns the number
/// of junctions.
std::size_t lay_out_roads(const RoadMap& map, std::size_t vertex_count, const WaySegments& segments,
                          std::span<const Chain> chains, std::span<NodeId> forward_nodes, GraphDraft& draft) {
    std::vector<JunctionId> junctions(vertex_count, none<JunctionId>);
    std::size_t junction_count = 0;
    const auto junction_at = [&](VertexId vertex) {
        JunctionId& junction = junctions[index(vertex)];
        if (junction == none<JunctionId>) junction = id_at<JunctionId>(junction_count++);
        return junction;
    };
    std::vector<WayId> ways(map.tables.ways.values().size(), none<WayId>);
    const auto number_of = [&](WayId way) {
        if (ways[index(way)] == none<WayId>) {
            ways[index(way)] = id_at<WayId>(draft.data.ways.size());
            draft.data.ways.push_back(map.tables.ways[way]);
        }
        return ways[index(way)];
    };

    Packer<Road> roads;
    Packer<SiteId> sites;
    Packer<AttributesId> attributes;
    Packer<NodeEnds> ends;
    run_in_order(chains.size(), [&](std::size_t begin, std::size_t end) -> Commit {
        std::vector<UnnumberedRoad> run;
        for (std::size_t road = begin; road < end; ++road) {
            const auto last = for_chain_segments(segments, chains[road], [&](DirectedSegmentId segment) {
                forward_nodes[way_segment_of(segment)] = node_of(id_at<RoadId>(road), direction_of(segment));
            });
            run.push_back(road_along(map, segments, chains[road], last));
        }
        return [&, found = std::move(run)] {
            for (const UnnumberedRoad& road : found) {
                roads.push_back({number_of(road.way), junction_at(road.from), junction_at(road.to)});
                sites.push_back(road.site);
                attributes.push_back(road.attributes);
                for (const NodeEnds& one : road.ends) ends.push_back(one);
            }
        };
    });
    draft.data.roads = std::move(roads).finish();
    draft.data.road_sites = std::move(sites).finish();
    draft.data.sites = map.tables.sites.values();
    draft.road_attributes = std::move(attributes).finish();
    draft.ends = std::move(ends).finish();
    return junction_count;
}

/// Groups the nodes by the junction at which they begin, with a counting sort.
void list_exits(std::size_t junction_count, GraphData& data) {
    const Graph graph = view_of(data);
    const auto start_of = [&](std::size_t node) { return index(graph.start_of(id_at<NodeId>(node))); };
    std::vector<std::uint32_t> first_exit(junction_count + 1);
    std::vector<NodeId> exits(2 * data.roads.size());
    for (std::size_t node = 0; node < exits.size(); ++node) ++first_exit[start_of(node)];
    std::partial_sum(first_exit.begin(), first_exit.end(), first_exit.begin());
    for (std::size_t node = exits.size(); node-- > 0;)
        exits[--first_exit[start_of(node)]] = id_at<NodeId>(node);

    Packer<ItemRange> ranges;
    for (std::size_t junction = 0; junction < junction_count; ++junction)
        ranges.push_back({first_exit[junction], first_exit[junction + 1] - first_exit[junction]});
    data.exit_ranges = std::move(ranges).finish();
    data.exits = pack(exits);
}

}  // namespace

std::vector<NodeId> build_roads(RoadMap& map, WaySegments& segments, GraphWriter& writer, GraphDraft& draft) {
    std::vector<Chain> chains = find_chains(map, segments);
    const std::size_t vertex_count = map.locations.size();
    draft.data.places = list_places(map, segments, chains);
    write_signs(map, segments, chains, writer);
    discard(map.settlements, map.way_signs);
    write_geometry(map, segments, chains, writer, draft);

    std::vector<NodeId> forward_nodes(segments.all.size());
    const std::size_t junction_count =
        lay_out_roads(map, vertex_count, segments, chains, forward_nodes, draft);
    discard(map.tables.ways, map.refs, segments, chains);

    list_exits(junction_count, draft.data);
    draft.data.first_string = std::move(map.first_string);
    draft.data.string_pool = std::move(map.string_pool);
    draft.labels = std::move(map.tables.labels);
    draft.timetables = std::move(map.tables.timetables);
    draft.attributes = map.tables.attributes.values();
    draft.tagged = std::move(map.tagged);
    return forward_nodes;
}

void build_nodes(const Catalog& catalog, GraphDraft& draft) {
    const Graph graph = draft.view();
    const std::size_t count = 2 * graph.roads.size() + graph.copied.size();
    std::vector<PaceId> known_paces(2 * draft.attributes.size(), none<PaceId>);
    Packer<NodeAttributes> nodes;
    Packer<PaceId> paces;
    draft.data.node_weights.reserve(count);
    for (std::size_t number = 0; number < count; ++number) {
        const auto node = id_at<NodeId>(number);
        const std::size_t road = index(graph.road_of(node));
        const std::size_t attributes = index(draft.road_attributes[road]);
        const std::size_t direction = index(graph.direction_of(node));
        const auto& travel = draft.attributes[attributes].directions[direction];
        const Length length = draft.shapes[road].length;
        PaceId& pace = known_paces[2 * attributes + direction];
        if (pace == none<PaceId>)
            pace = draft.timetables.pace_of(travel.speeds, travel.variant_speeds, catalog);
        nodes.push_back({length, travel.labels});
        paces.push_back(pace);
        // Variants take their costs from paces, and must get the very same where they do not differ.
        const Cost cost = travel.speeds[0].pace(catalog).over(length);
        draft.data.node_weights.push_back({cost.weight, cost.duration});
        if (travel.timetable != TimetableId{} && graph.original(node) == node)
            draft.data.timed_nodes.push_back({node, travel.timetable});
    }
    draft.data.nodes = std::move(nodes).finish();
    draft.data.node_paces = std::move(paces).finish();
}

}  // namespace sidestep
