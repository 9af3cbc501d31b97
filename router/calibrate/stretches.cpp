#include "router/calibrate/stretches.hpp"

#include "dataset/graph/path.hpp"
#include "dataset/graph/road_time_zone.hpp"
#include "router/search/match/match.hpp"
#include "router/weights/clock.hpp"

namespace sidestep {
namespace {

constexpr double min_stretch_seconds = 60;
constexpr double min_stretch_metres = 150;

double seconds_between(const Fix& from, const Fix& to) {
    return std::chrono::duration<double>{to.time - from.time}.count();
}

std::vector<Matching> matchings_of(const Query& query, const Trace& trip) {
    std::vector<Stop> stops;
    for (const Fix& fix : trip) stops.push_back({fix.place});
    const double accuracy = estimate_accuracy(query, stops);
    std::vector<TracePoint> points;
    for (std::size_t at = 0; at < trip.size(); ++at)
        points.push_back({stops[at], accuracy, seconds_between(trip[0], trip[at])});
    return match_trace(query.with_clock_stopped(), points, {.splits_at_gaps = false});
}

/// Whether the path between two fixes is believable, and has speeds to learn.
bool is_usable(const Graph& graph, const Path& path, const Fix& from, const Fix& to) {
    constexpr double max_metres_per_second = 55;
    const double metres = to_metres(path.cost.length);
    return metres <= 2 * metres_between(from.place, to.place) + 100 &&
           metres <= max_metres_per_second * seconds_between(from, to) &&
           std::ranges::all_of(path.nodes, [&](NodeId node) { return Calibration::applies_to(graph, node); });
}

void add_path(const Catalog& catalog, const Graph& graph, const Path& path, Stretch& stretch) {
    stretch.to = {path.nodes.back(), path.end_offset};
    stretch.metres += to_metres(path.cost.length);
    for (std::size_t at = 0; at < path.nodes.size(); ++at) {
        const NodePart part = part_of(graph, path, at);
        const RoadId road = graph.road_of(part.node);
        const Way& way = graph.way_of(part.node);
        const double seconds = catalog.to_seconds(graph.cost_between(part.node, part.from, part.to).duration);
        const auto add = [&](OsmId id, double share) {
            stretch.pieces.push_back(
                {id, Calibration::area_of(graph, road), static_cast<float>(share * seconds), 0,
                 static_cast<std::uint8_t>(Calibration::kind_of(way)), HourlyPaces::is_fast(way.road_class)});
        };
        Calibration::for_ways_of(graph, road, add);
        if (at + 1 == path.nodes.size()) break;
        const Duration turn =
            graph[graph.turn_between(part.node, path.nodes[at + 1]).value_or(Turn{}).cost].duration;
        const Duration at_junction = Calibration::junction_part_of(turn, catalog);
        stretch.pieces.back().junction_seconds = static_cast<float>(catalog.to_seconds(at_junction));
        stretch.fixed_seconds += catalog.to_seconds(turn - at_junction);
    }
}

}  // namespace

MatchedTrip match_trip(const Query& query, const Graph& base, const Trace& trip) {
    MatchedTrip stretches;
    for (const Matching& matching : matchings_of(query, trip)) {
        const Fix& last = trip[matching.points.back()];
        bool begins_stretch = true;
        for (std::size_t leg = 0; leg < matching.route.size(); ++leg) {
            const Path& path = matching.route[leg];
            const Fix& from = trip[matching.points[leg]];
            const Fix& to = trip[matching.points[leg + 1]];
            if (matching.violations[leg] || !is_usable(base, path, from, to)) continue;
            if (begins_stretch) {
                const TimeZone zone = time_zone_of(base, matching.waypoints[leg].road, from.place);
                stretches.push_back({.from = {path.nodes.front(), path.start_offset},
                                     .hour_of_week = HourlyPaces::hour_of_week(zone.to_local(from.time))});
            }
            Stretch& stretch = stretches.back();
            add_path(query.catalog(), base, path, stretch);
            stretch.real_seconds += seconds_between(from, to);
            begins_stretch = stretch.real_seconds >= min_stretch_seconds &&
                             stretch.metres >= min_stretch_metres &&
                             seconds_between(to, last) >= min_stretch_seconds / 2 &&
                             metres_between(to.place, last.place) >= min_stretch_metres / 2;
        }
    }
    // A vehicle that hardly moved says nothing of any road.
    std::erase_if(stretches, [](const Stretch& stretch) { return stretch.metres < min_stretch_metres / 3; });
    return stretches;
}

}  // namespace sidestep
