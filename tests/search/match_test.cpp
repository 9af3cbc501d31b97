#include <doctest/doctest.h>
#include <fmt/core.h>

#include <cmath>
#include <map>
#include <numbers>

#include "dataset/graph/path.hpp"
#include "router/search/match/match.hpp"
#include "router/search/route/route.hpp"
#include "router/verify/plain_dijkstra.hpp"
#include "router/verify/random_requests.hpp"
#include "tests/support/random_streets.hpp"

namespace sidestep {
namespace {

struct Sampling {
    double seconds;
    double noise_metres;
    /// The most length that may be missed or added, as a share of the true routes'.
    double max_error;
};

/// Fixes along a path at the map's own speeds, each moved by Gaussian noise.
std::vector<TracePoint> noisy_trace(const Engine& engine, const Path& path, const Sampling& sampling,
                                    std::mt19937& random) {
    std::normal_distribution noise{0.0, sampling.noise_metres / metres_per_degree};
    std::vector<TracePoint> trace;
    const auto add = [&](Coordinate place, double time) {
        const double lon = place.lon() + noise(random) / std::cos(place.lat() * std::numbers::pi / 180);
        trace.push_back(
            {{Coordinate::from_degrees(lon, place.lat() + noise(random))}, sampling.noise_metres, time});
    };
    double clock = 0;
    for_segments_of(engine.graph(), path, [&](const TravelledSegment& segment) {
        const double seconds = engine.catalog().to_seconds(segment.cost.duration);
        for (double time = 0; (time = trace.size() * sampling.seconds) < clock + seconds;)
            add(interpolate(segment.from, segment.to, (time - clock) / seconds), time);
        clock += seconds;
    });
    add(location_of(engine.graph(), {path.nodes.back(), path.end_offset}), clock);
    return trace;
}

/// Newson and Krumm's measure: the length that is missed, and that which is added.
double mismatched_length(const Graph& graph, const Path& truth, const std::vector<Matching>& matchings) {
    std::map<NodeId, double> surplus;
    const auto count = [&](const Path& path, double sign) {
        for (std::size_t at = 0; at < path.nodes.size(); ++at) {
            const NodePart part = part_of(graph, path, at);
            surplus[graph.original(part.node)] += sign * (part.to - part.from);
        }
    };
    count(truth, -1);
    for (const Matching& matching : matchings)
        for (const Path& path : matching.route) count(path, 1);
    double total = 0;
    for (const auto& [node, length] : surplus) total += std::abs(length);
    return total;
}

std::vector<Path> random_paths(const Query& query, std::size_t count) {
    RandomRequests random{query.engine.catalog(), query.graph(), 1};
    std::vector<Path> paths;
    while (paths.size() < count) {
        std::array ends{random.waypoint(query.rules).value(), random.waypoint(query.rules).value()};
        if (auto route = find_route(query, ends, false); route && route->front().cost.length > 500'00)
            paths.push_back(route->front());
    }
    return paths;
}

TEST_CASE("every matched path goes on from the last, and is allowed unless it says otherwise") {
    const Engine engine{random_streets(3).build().dataset};
    const Graph& graph = engine.graph();
    RandomRequests requests{engine.catalog(), graph, 2};
    std::mt19937 random{1};
    std::size_t legs = 0;
    std::size_t violations = 0;
    for (const Path& truth : random_paths({engine, Rules{engine.catalog(), 0}}, 100)) {
        // Other rules than those of the true route.
        const StatedRules stated = requests.stated_rules();
        const Query query{engine, rules_of(engine.catalog(), stated)};
        const PlainDijkstra judge{engine.catalog(), graph, stated};
        const auto trace = noisy_trace(engine, truth, {1.0 + random() % 30, 3.0 + random() % 20}, random);
        for (const Matching& matching : match_trace(query, trace, {})) {
            REQUIRE(matching.route.size() + 1 == matching.points.size());
            for (std::size_t at = 0; at < matching.route.size(); ++at, ++legs) {
                const Path& path = matching.route[at];
                const Position start{path.nodes.front(), path.start_offset};
                const Position end{path.nodes.back(), path.end_offset};
                const auto fault =
                    judge.fault_in(path, PlainDijkstra::End{{start}}, PlainDijkstra::End{{end}});
                CHECK(fault.empty() != matching.violations[at].has_value());
                violations += fault.empty() ? 0 : 1;
                CHECK(path.cost.is_finite());
                CHECK(unavoided_labels(query).permits(path.labels));
                CHECK(metres_between(location_of(graph, start), matching.waypoints[at].location) < 0.05);
                CHECK(location_of(graph, end) == matching.waypoints[at + 1].location);
            }
        }
    }
    CHECK(legs > 1000);
    CHECK(violations > 20);
}

void check_noisy_traces_are_matched(const std::filesystem::path& file) {
    const BuiltMap map = build_map({.map = file});
    const Engine engine{map.dataset};
    const Query query{engine, Rules{engine.catalog(), 0}};
    const auto paths = random_paths(query, 40);
    std::mt19937 random{1};
    for (const Sampling sampling :
         {Sampling{1, 5, 0.02}, {5, 5, 0.02}, {5, 15, 0.05}, {30, 5, 0.04}, {30, 15, 0.1}, {120, 5, 0.1}}) {
        double wrong = 0;
        double length = 0;
        for (const Path& path : paths) {
            const auto trace = noisy_trace(engine, path, sampling, random);
            wrong += mismatched_length(engine.graph(), path, match_trace(query, trace, {}));
            length += path.cost.length;
        }
        INFO(fmt::format("{}, every {} s, {} m of noise", file.filename().string(), sampling.seconds,
                         sampling.noise_metres));
        CHECK(wrong / length < sampling.max_error);
    }
}

TEST_CASE("noisy traces in the made-up town are matched to their routes") {
    check_noisy_traces_are_matched(made_up_town_map());
}

TEST_CASE("noisy traces on real maps are matched to their routes" * doctest::skip(!has_real_maps())) {
    for (const char* name : {"krems", "heidelberg"}) check_noisy_traces_are_matched(real_map(name).value());
}

}  // namespace
}  // namespace sidestep
