#include "extractor/roads/roads.hpp"

#include <tbb/parallel_for.h>
#include <tbb/parallel_sort.h>

#include <numeric>
#include <tuple>

#include "core/graph/spatial_index.hpp"
#include "core/util/error.hpp"

namespace sidestep {
namespace {

/// The stretches of one road.
struct Chain {
    std::uint64_t curve_key;
    ShankId first;
    /// One that runs forwards in it, and so has the road's attributes as they stand.
    std::uint32_t model;
};

void cut_after(Stretches& stretches, ShankId shank) {
    ShankId& next = stretches.next[index(shank)];
    stretches.next[index(reversed(next))] = none<ShankId>;
    next = none<ShankId>;
}

/// The last shank of the chain that `shank` is in. A ring is cut open, before `shank`.
ShankId last_of_chain(Stretches& stretches, ShankId shank) {
    ShankId last = shank;
    while (stretches.next[index(last)] != none<ShankId>)
        if (stretches.next[index(last)] == shank)
            cut_after(stretches, last);
        else
            last = stretches.next[index(last)];
    return last;
}

std::vector<Chain> find_chains(const RoadMap& map, Stretches& stretches) {
    std::vector<Chain> chains;
    chains.reserve(stretches.all.size());
    std::vector<bool> is_taken(stretches.all.size());
    for (std::uint32_t model = 0; model < stretches.all.size(); ++model) {
        while (!is_taken[model]) {
            const ShankId last = last_of_chain(stretches, shank_of(model, Direction::forward));
            const ShankId first = reversed(last_of_chain(stretches, reversed(last)));
            if (stretches.start_of(first) == stretches.end_of(last)) {
                cut_after(stretches, first);
                continue;
            }
            for (ShankId shank = first; shank != none<ShankId>; shank = stretches.next[index(shank)])
                is_taken[stretch_of(shank)] = true;
            const Coordinate from = map.location_of(stretches.start_of(first));
            const Coordinate to = map.location_of(stretches.end_of(last));
            chains.push_back({hilbert_key(interpolate(from, to, 0.5)), first, model});
        }
    }
    tbb::parallel_sort(chains, [](const Chain& a, const Chain& b) {
        return std::tie(a.curve_key, a.model) < std::tie(b.curve_key, b.model);
    });
    return chains;
}

/// Looks a few metres ahead, since the first segment is often too short to show where a road goes.
template <class Iterator>
std::optional<std::uint8_t> start_bearing_of(Iterator start, Iterator end) {
    constexpr double far_enough = 5;
    const auto is_far = [&](Coordinate point) { return metres_between(*start, point) >= far_enough; };
    const Coordinate ahead = *std::find_if(start + 1, end - 1, is_far);
    if (ahead == *start) return std::nullopt;
    return static_cast<std::uint8_t>(std::lrint(bearing(*start, ahead) * 256 / 360));
}

class RoadBuilder {
public:
    RoadBuilder(const RoadMap& map, const Stretches& stretches, double ticks_per_second, GraphDraft& draft)
        : map_{map}, stretches_{stretches}, ticks_per_second_{ticks_per_second}, draft_{draft} {}

    /// Numbers junctions and ways as the roads meet them. Returns the number of junctions.
    std::size_t lay_out(const std::vector<Chain>& chains, std::vector<NodeId>& node_of_stretch) {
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
            const ShankId last = for_shanks_of(chain, [&](ShankId shank) {
                point_count += stretches_[shank].ref_count - 1;
                node_of_stretch[stretch_of(shank)] = node_of(road, direction_of(shank));
            });
            const WayId way = stretches_.all[chain.model].way;
            if (ways[index(way)] == none<WayId>) {
                ways[index(way)] = id_at<WayId>(draft_.data.ways.size());
                draft_.data.ways.push_back(map_.tables.ways[way]);
            }
            draft_.data.roads.push_back({first_point, point_count, ways[index(way)],
                                         junction_at(stretches_.start_of(chain.first)),
                                         junction_at(stretches_.end_of(last))});
            first_point += point_count;
        }
        return junction_count;
    }

    void fill_points(const Chain& chain, const Road& road) const {
        std::uint64_t point = road.first_point;
        for_shanks_of(chain, [&](ShankId shank) {
            for (std::uint32_t step = shank == chain.first ? 0 : 1; step < stretches_[shank].ref_count;
                 ++step) {
                const VertexId vertex = stretches_.vertex_of(shank, step);
                draft_.points[point] = map_.location_of(vertex);
                draft_.point_osm_ids[point++] = map_.osm_ids[index(vertex)];
            }
        });
    }

    void fill_nodes(const Chain& chain, RoadId id) const {
        const Road& road = draft_.data.roads[index(id)];
        const auto points = draft_.points.subspan(road.first_point, road.point_count);
        const Manner& manner = map_.tables.manners[stretches_.all[chain.model].manner];
        const Length length = length_of(road);
        const auto fill = [&](Direction direction, ShankId last, std::optional<std::uint8_t> start_bearing) {
            const std::size_t node = index(node_of(id, direction));
            const Manner::Pace& pace = manner.paces[index(direction)];
            draft_.data.nodes[node] = {cost_of(pace, length), pace.labels};
            draft_.ends[node] = {manner.boarding_time, mark_at(stretches_.end_of(last)), direction_of(last),
                                 start_bearing};
        };
        fill(Direction::forward, for_shanks_of(chain, [](ShankId) {}),
             start_bearing_of(points.begin(), points.end()));
        fill(Direction::backward, reversed(chain.first), start_bearing_of(points.rbegin(), points.rend()));
    }

private:
    /// Returns the last.
    ShankId for_shanks_of(const Chain& chain, auto&& visit) const {
        for (ShankId shank = chain.first;; shank = stretches_.next[index(shank)]) {
            visit(shank);
            if (stretches_.next[index(shank)] == none<ShankId>) return shank;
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

    Cost cost_of(const Manner::Pace& pace, Length length) const {
        if (!pace.is_open()) return {unreachable, 0, length};
        const double ticks = 3.6 * to_metres(length) / pace.speed * ticks_per_second_;
        return {whole_ticks(ticks * pace.weight_factor), whole_ticks(ticks), length};
    }

    std::uint32_t mark_at(VertexId vertex) const {
        const auto mark = std::ranges::lower_bound(map_.marked, vertex, {}, &MarkedVertex::vertex);
        const bool is_marked = mark != map_.marked.end() && mark->vertex == vertex;
        return is_marked ? mark - map_.marked.begin() : NodeEnds::unmarked;
    }

    const RoadMap& map_;
    const Stretches& stretches_;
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

std::vector<NodeId> build_roads(RoadMap& map, Stretches& stretches, double ticks_per_second,
                                const std::filesystem::path& scratch_folder, GraphDraft& draft) {
    const std::vector<Chain> chains = find_chains(map, stretches);
    RoadBuilder builder{map, stretches, ticks_per_second, draft};
    std::vector<NodeId> node_of_stretch(stretches.all.size());
    const std::size_t junction_count = builder.lay_out(chains, node_of_stretch);
    discard(map.tables.ways);

    GraphData& data = draft.data;
    const std::size_t point_count = data.roads.back().first_point + data.roads.back().point_count;
    draft.points = {point_count, scratch_folder};
    draft.point_osm_ids = {point_count, scratch_folder};
    tbb::parallel_for(std::size_t{0}, chains.size(),
                      [&](std::size_t road) { builder.fill_points(chains[road], data.roads[road]); });
    discard(map.locations, map.osm_ids);

    // With room for the copies, so that adding them does not move the rest.
    data.nodes.reserve(2 * chains.size() + chains.size() / 8);
    data.nodes.resize(2 * chains.size());
    draft.ends.resize(data.nodes.size());
    tbb::parallel_for(std::size_t{0}, chains.size(),
                      [&](std::size_t road) { builder.fill_nodes(chains[road], id_at<RoadId>(road)); });
    discard(map.refs, stretches);

    list_exits(junction_count, data);
    data.first_string = std::move(map.first_string);
    data.string_pool = std::move(map.string_pool);
    draft.labels = std::move(map.tables.labels);
    draft.marked = std::move(map.marked);
    return node_of_stretch;
}

}  // namespace sidestep
