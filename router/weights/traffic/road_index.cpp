#include "router/weights/traffic/road_index.hpp"

#include <tbb/parallel_invoke.h>

#include <numeric>
#include <utility>

namespace sidestep {
namespace {

/// The nodes of a road mostly have near ids, so a few share one key.
constexpr OsmId key_of_node(OsmId node) { return node >> 2; }

}  // namespace

/// Keeps near keys in near buckets, since a file's rows and a map's roads are often in the order of their
/// ids.
std::size_t RoadIndex::Table::bucket_of(OsmId key) const {
    return static_cast<std::uint64_t>(key) % (first_road.size() - 2);
}

void RoadIndex::Table::fill(std::size_t road_count, std::size_t bucket_count, const auto& for_keys) {
    first_road.assign((bucket_count | 1) + 2, 0);
    const auto for_entries = [&](const auto& visit) {
        for (std::size_t road = 0; road < road_count; ++road)
            for_keys(id_at<RoadId>(road), [&](OsmId key) { visit(bucket_of(key), id_at<RoadId>(road)); });
    };
    for_entries([&](std::size_t bucket, RoadId) { ++first_road[bucket + 2]; });
    std::partial_sum(first_road.begin(), first_road.end(), first_road.begin());
    roads.resize(first_road.back());
    for_entries([&](std::size_t bucket, RoadId road) { roads[first_road[bucket + 1]++] = road; });
}

std::span<const RoadId> RoadIndex::Table::candidates(OsmId key) const {
    const std::size_t bucket = bucket_of(key);
    return std::span{roads}.subspan(first_road[bucket], first_road[bucket + 1] - first_road[bucket]);
}

const RoadIndex::Table& RoadIndex::ways() const {
    std::call_once(ways_.is_filled, [&] {
        ways_.fill(graph_.roads.size(), graph_.way_runs.size() / 2, [&](RoadId road, const auto& visit) {
            const ItemRange runs = graph_.way_run_ranges[index(road)];
            for (const WayRun run : graph_.way_runs.subspan(runs.first, runs.count))
                if (run.way != 0) visit(run.way);
        });
    });
    return ways_;
}

/// Lists every second point, which leaves each segment one listed end.
const RoadIndex::Table& RoadIndex::nodes() const {
    std::call_once(nodes_.is_filled, [&] {
        nodes_.fill(graph_.roads.size(), graph_.points.size() / 6, [&](RoadId road, const auto& visit) {
            const auto ids = graph_.osm_ids_of(road);
            for (std::size_t at = 1; at < ids.size(); at += 2)
                if (at == 1 || key_of_node(ids[at]) != key_of_node(ids[at - 2])) visit(key_of_node(ids[at]));
        });
    });
    return nodes_;
}

void RoadIndex::prepare() const {
    tbb::parallel_invoke([&] { ways(); }, [&] { nodes(); });
}

void RoadIndex::find_way(OsmId way, std::vector<RoadPart>& parts) const {
    RoadId last = none<RoadId>;
    for (const RoadId road : ways().candidates(way)) {
        if (std::exchange(last, road) == road || way == 0) continue;
        const ItemRange runs = graph_.way_run_ranges[index(road)];
        for (std::size_t at = runs.first; at < runs.first + runs.count; ++at) {
            const WayRun run = graph_.way_runs[at];
            if (run.way != way) continue;
            const std::size_t end = at + 1 < runs.first + runs.count ? graph_.way_runs[at + 1].first_segment
                                                                     : graph_.points_of(road).size() - 1;
            parts.push_back({road, run.first_segment, static_cast<std::uint32_t>(end),
                             run.is_reversed == 0 ? Direction::forward : Direction::backward});
        }
    }
}

void RoadIndex::find_segment(OsmId from, OsmId to, std::vector<RoadPart>& parts) const {
    for (const Direction onward : {Direction::forward, Direction::backward}) {
        const auto [listed, other] = onward == Direction::forward ? std::pair{from, to} : std::pair{to, from};
        RoadId last = none<RoadId>;
        for (const RoadId road : nodes().candidates(key_of_node(listed))) {
            if (std::exchange(last, road) == road) continue;
            const auto ids = graph_.osm_ids_of(road);
            for (std::uint32_t at = 1; at < ids.size(); at += 2) {
                if (ids[at] != listed) continue;
                if (ids[at - 1] == other) parts.push_back({road, at - 1, at, opposite(onward)});
                if (at + 1 < ids.size() && ids[at + 1] == other) parts.push_back({road, at, at + 1, onward});
            }
        }
    }
}

}  // namespace sidestep
