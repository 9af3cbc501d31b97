#include "router/service/example.hpp"

#include "router/search/route/route.hpp"
#include "router/search/snap/snap.hpp"

namespace sidestep {
namespace {

/// Truncates a point to 5 decimals, which is short to print and still on the road.
Coordinate shortened(Coordinate point) {
    constexpr std::int32_t step = 100;
    return {point.x / step * step, point.y / step * step};
}

/// The length of the route between two stops, or 0 if there is none.
Length route_length_between(const Query& query, const std::array<Coordinate, 2>& stops) {
    query.deadline.check();
    std::vector<Waypoint> waypoints;
    for (const Coordinate stop : stops)
        if (auto waypoint = snap(query.graph(), query.rules, {.location = stop}))
            waypoints.push_back(*std::move(waypoint));
    if (waypoints.size() < stops.size()) return 0;
    const auto route = find_route(query, waypoints, false);
    return route ? route->front().cost.length : 0;
}

}  // namespace

std::optional<std::array<Coordinate, 2>> example_stops(const Engine& engine, const Deadline& deadline) {
    // Roads are numbered along a space-filling curve, so a gap in ids bounds a distance. Begin with two roads
    // at most a city apart, and shrink the gap.
    constexpr std::size_t starts = 8;
    const Query query{engine, Rules{engine.catalog(), 0}, nullptr, deadline};
    const Graph& graph = engine.graph();
    const std::size_t count = graph.roads.size();
    if (count == 0) return std::nullopt;
    for (std::size_t gap = std::min<std::size_t>(count / 2, 40'000);; gap /= 4) {
        for (std::size_t start = 0; start < starts; ++start) {
            const std::size_t first = (count / 4 + start * count / starts) % count;
            const auto from = graph.points_of(id_at<RoadId>(first));
            const auto to = graph.points_of(id_at<RoadId>((first + gap) % count));
            for (const auto& stops : {std::array{shortened(from.front()), shortened(to.back())},
                                      std::array{shortened(to.back()), shortened(from.front())}})
                if (route_length_between(query, stops) > 0) return stops;
        }
        if (gap == 0) return std::nullopt;
    }
}

}  // namespace sidestep
