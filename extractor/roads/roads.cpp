#include "extractor/roads/roads.hpp"

#include <tbb/parallel_for.h>
#include <tbb/parallel_sort.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <tuple>

#include "core/geo/bearing.hpp"
#include "core/graph/spatial_index.hpp"
#include "core/util/error.hpp"

namespace sidestep {
namespace {

/// The linked way segments that make up one road.
struct Chain {
    std::uint64_t hilbert_order;
    DirectedSegmentId first;
    /// A way segment that runs forwards in the chain, so that its attributes are the road's without
    /// reversing.
    std::uint32_t representative;
};

void cut_after(WaySegments& segments, DirectedSegmentId segment) {
    DirectedSegmentId& next = segments.next[index(segment)];
    segments.next[index(reversed(next))] = none<DirectedSegmentId>;
    next = none<DirectedSegmentId>;
}

/// The last directed segment of the chain that contains `segment`. A ring is cut open before `segment`.
DirectedSegmentId last_of_chain(WaySegments& segments, DirectedSegmentId segment) {
    DirectedSegmentId last = segment;
    while (segments.next[index(last)] != none<DirectedSegmentId>)
        if (segments.next[index(last)] == segment)
            cut_after(segments, last);
        else
            last = segments.next[index(last)];
    return last;
}

std::vector<Chain> find_chains(const RoadMap& map, WaySegments& segments) {
    std::vector<Chain> chains;
    chains.reserve(segments.all.size());
    std::vector<bool> is_taken(segments.all.size());
    for (std::uint32_t representative = 0; representative < segments.all.size(); ++representative) {
        while (!is_taken[representative]) {
            const DirectedSegmentId last =
                last_of_chain(segments, directed_segment(representative, Direction::forward));
            const DirectedSegmentId first = reversed(last_of_chain(segments, reversed(last)));
            if (segments.start_of(first) == segments.end_of(last)) {
                cut_after(segments, first);
                continue;
            }
            for (DirectedSegmentId segment = first; segment != none<DirectedSegmentId>;
                 segment = segments.next[index(segment)])
                is_taken[way_segment_of(segment)] = true;
            const Coordinate from = map.location_of(segments.start_of(first));
            const Coordinate to = map.location_of(segments.end_of(last));
            chains.push_back({hilbert_key(interpolate(from, to, 0.5)), first, representative});
        }
    }
    tbb::parallel_sort(chains, [](const Chain& a, const Chain& b) {
        return std::tie(a.hilbert_order, a.representative) < std::tie(b.hilbert_order, b.representative);
    });
    return chains;
}

/// The bearing for `NodeEnds`. It looks 5 m ahead, since a road's first two points are often too close to
/// show where it goes.
std::optional<std::uint8_t> packed_bearing(DirectedLine line) {
    const auto degrees = start_bearing(line, 5);
    if (!degrees) return std::nullopt;
    return static_cast<std::uint8_t>(std::lrint(*degrees * 256 / 360));
}

class RoadBuilder {
public:
    RoadBuilder(const RoadMap& map, const WaySegments& segments, double ticks_per_second, GraphDraft& draft)
        : map_{map}, segments_{segments}, ticks_per_second_{ticks_per_second}, draft_{draft} {}

    /// Creates the roads, and numbers junctions and ways in the order that the roads use them. Returns the
    /// number of junctions.
    std::size_t lay_out(const std::vector<Chain>& chains, std::vector<NodeId>& forward_nodes) {
        std::vector<JunctionId> junctions(map_.locations.size(), none<JunctionId>);
        std::size_t junction_count = 0;
        const auto junction_at = [&](VertexId vertex) {
            JunctionId& junction = junctions[index(vertex)];
            if (junction == none<JunctionId>) junction = id_at<JunctionId>(junction_count++);
            return junction;
        };
        std::vector<WayId> ways(map_.tables.ways.values().size(), none<WayId>);
        std::uint64_t first_point = 0;
        draft_.data.roads.reserve(chains.size());
        for (const Chain& chain : chains) {
            const auto road = id_at<RoadId>(draft_.data.roads.size());
            std::uint32_t point_count = 1;
            const DirectedSegmentId last = for_chain_segments(chain, [&](DirectedSegmentId segment) {
                point_count += segments_[segment].ref_count - 1;
                forward_nodes[way_segment_of(segment)] = node_of(road, direction_of(segment));
            });
            const WayId way = segments_.all[chain.representative].way;
            if (ways[index(way)] == none<WayId>) {
                ways[index(way)] = id_at<WayId>(draft_.data.ways.size());
                draft_.data.ways.push_back(map_.tables.ways[way]);
            }
            draft_.data.roads.push_back({first_point, point_count, ways[index(way)],
                                         junction_at(segments_.start_of(chain.first)),
                                         junction_at(segments_.end_of(last))});
            first_point += point_count;
        }
        return junction_count;
    }

    void fill_points(const Chain& chain, const Road& road) const {
        std::uint64_t point = road.first_point;
        for_chain_segments(chain, [&](DirectedSegmentId segment) {
            for (std::uint32_t step = segment == chain.first ? 0 : 1; step < segments_[segment].ref_count;
                 ++step) {
                const VertexId vertex = segments_.vertex_of(segment, step);
                draft_.points[point] = map_.location_of(vertex);
                draft_.point_osm_ids[point++] = map_.osm_ids[index(vertex)];
            }
        });
    }

    void fill_nodes(const Chain& chain, RoadId id) const {
        const Road& road = draft_.data.roads[index(id)];
        const auto points = draft_.points.subspan(road.first_point, road.point_count);
        const TravelAttributes& attributes =
            map_.tables.attributes[segments_.all[chain.representative].attributes];
        const Length length = length_of(road);
        const auto fill = [&](Direction direction, DirectedSegmentId last, DirectedLine line) {
            const std::size_t node = index(node_of(id, direction));
            const TravelAttributes::PerDirection& travel = attributes.directions[index(direction)];
            draft_.data.nodes[node] = {cost_of(travel, length), travel.labels};
            draft_.ends[node] = {attributes.boarding_time, tagged_index_of(segments_.end_of(last)),
                                 direction_of(last), packed_bearing(line)};
        };
        fill(Direction::forward, for_chain_segments(chain, [](DirectedSegmentId) {}),
             DirectedLine::forward(points));
        fill(Direction::backward, reversed(chain.first), DirectedLine::backward(points));
    }

private:
    /// Calls `visit` for each directed segment of `chain` in order, and returns the last.
    DirectedSegmentId for_chain_segments(const Chain& chain, auto&& visit) const {
        for (DirectedSegmentId segment = chain.first;; segment = segments_.next[index(segment)]) {
            visit(segment);
            if (segments_.next[index(segment)] == none<DirectedSegmentId>) return segment;
        }
    }

    Length length_of(const Road& road) const {
        std::uint64_t length = 0;
        for (std::uint64_t point = road.first_point + 1; point < road.first_point + road.point_count; ++point)
            length += length_between(draft_.points[point - 1], draft_.points[point]);
        if (length > std::numeric_limits<Length>::max())
            throw Error{"the road from node {} is longer than the equator; mend the locations of its nodes",
                        draft_.point_osm_ids[road.first_point]};
        return static_cast<Length>(length);
    }

    Cost cost_of(const TravelAttributes::PerDirection& travel, Length length) const {
        if (!travel.is_open()) return {unreachable, 0, length};
        const double ticks = 3.6 * to_metres(length) / travel.speed * ticks_per_second_;
        return {whole_ticks(ticks * travel.weight_factor), whole_ticks(ticks), length};
    }

    std::uint32_t tagged_index_of(VertexId vertex) const {
        const auto found = std::ranges::lower_bound(map_.tagged, vertex, {}, &TaggedVertex::vertex);
        const bool is_tagged = found != map_.tagged.end() && found->vertex == vertex;
        return is_tagged ? found - map_.tagged.begin() : NodeEnds::untagged;
    }

    const RoadMap& map_;
    const WaySegments& segments_;
    double ticks_per_second_;
    GraphDraft& draft_;
};

void list_exits(std::size_t junction_count, GraphData& data) {
    const Graph graph = view_of(data);
    const auto start_of = [&](std::size_t node) { return index(graph.start_of(id_at<NodeId>(node))); };
    data.first_exit.resize(junction_count + 1);
    data.exits.resize(data.nodes.size());
    for (std::size_t node = 0; node < data.nodes.size(); ++node) ++data.first_exit[start_of(node)];
    std::partial_sum(data.first_exit.begin(), data.first_exit.end(), data.first_exit.begin());
    for (std::size_t node = data.nodes.size(); node-- > 0;)
        data.exits[--data.first_exit[start_of(node)]] = id_at<NodeId>(node);
}

}  // namespace

std::vector<NodeId> build_roads(RoadMap& map, WaySegments& segments, double ticks_per_second,
                                const std::filesystem::path& scratch_folder, GraphDraft& draft) {
    const std::vector<Chain> chains = find_chains(map, segments);
    RoadBuilder builder{map, segments, ticks_per_second, draft};
    std::vector<NodeId> forward_nodes(segments.all.size());
    const std::size_t junction_count = builder.lay_out(chains, forward_nodes);
    discard(map.tables.ways);

    GraphData& data = draft.data;
    const std::size_t point_count = data.roads.back().first_point + data.roads.back().point_count;
    draft.points = {point_count, scratch_folder};
    draft.point_osm_ids = {point_count, scratch_folder};
    tbb::parallel_for(std::size_t{0}, chains.size(),
                      [&](std::size_t road) { builder.fill_points(chains[road], data.roads[road]); });
    discard(map.locations, map.osm_ids);

    // Room is reserved for the copies, so that adding them does not reallocate the array.
    data.nodes.reserve(2 * chains.size() + chains.size() / 8);
    data.nodes.resize(2 * chains.size());
    draft.ends.resize(data.nodes.size());
    tbb::parallel_for(std::size_t{0}, chains.size(),
                      [&](std::size_t road) { builder.fill_nodes(chains[road], id_at<RoadId>(road)); });
    discard(map.refs, segments);

    list_exits(junction_count, data);
    data.first_string = std::move(map.first_string);
    data.string_pool = std::move(map.string_pool);
    draft.labels = std::move(map.tables.labels);
    draft.tagged = std::move(map.tagged);
    return forward_nodes;
}

}  // namespace sidestep
