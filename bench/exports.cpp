#include <fmt/core.h>

#include <fstream>
#include <unordered_set>

#include "base/util/error.hpp"
#include "bench/baselines.hpp"
#include "bench/experiments.hpp"
#include "bench/workload.hpp"
#include "contractor/labelled_graph.hpp"

namespace sidestep {
namespace {

void write_vector(const char* name, const std::vector<std::uint32_t>& values) {
    std::ofstream file{name, std::ios::binary};
    file.write(reinterpret_cast<const char*>(values.data()),
               static_cast<std::streamsize>(std::span{values}.size_bytes()));
    if (!file.flush()) throw Error{"cannot write {}", name};
}

}  // namespace

/// Exports only the arcs that the first vehicle may use, since RoutingKit has no labels. Prints Sidestep's
/// time for the same trips.
void export_for_routingkit(const Dataset& dataset, std::size_t count) {
    Workload workload{dataset.catalog(), dataset.hierarchy()};
    const Filter filter = workload.avoiding({});
    const FlatGraph graph{turn_graph_of(dataset.graph())};
    std::vector<std::uint32_t> first_out{0}, heads, weights, sources, targets, expected;
    for (std::uint32_t node = 0; node < graph.size(); ++node) {
        for (const Arc& arc : graph.arcs(node, 0)) {
            if (!filter.permits(graph.labels_of(arc))) continue;
            heads.push_back(arc.other);
            weights.push_back(arc.weight);
        }
        first_out.push_back(static_cast<std::uint32_t>(heads.size()));
    }
    const auto trips = workload.trips(count, filter);
    for (const TestQuery& trip : trips) {
        sources.push_back(index(trip.source));
        targets.push_back(index(trip.target));
        expected.push_back(trip.weight);
    }
    write_vector("first_out", first_out);
    write_vector("head", heads);
    write_vector("weight", weights);
    write_vector("source", sources);
    write_vector("target", targets);
    write_vector("expected", expected);

    NodeToNode customised{dataset.hierarchy(),
                          {std::make_shared<CustomisedCore>(dataset.hierarchy(), filter)}};
    fmt::print("{}\n{}\n", timing_columns, to_csv(time_trips(customised, trips)));
}

void print_places(const Dataset& dataset, std::size_t count) {
    const Graph& graph = dataset.graph();
    Workload workload{dataset.catalog(), dataset.hierarchy()};
    fmt::print("lon,lat\n");
    for (const TestQuery& trip : workload.trips(count, workload.avoiding({}))) {
        const auto points = graph.points_of(graph.road_of(trip.source));
        const Coordinate place = interpolate(points[0], points[1], 0.5);
        fmt::print("{:.6f},{:.6f}\n", place.lon(), place.lat());
    }
}

void print_ways(const Dataset& dataset, std::size_t /*count*/) {
    const Graph& graph = dataset.graph();
    std::unordered_set<OsmId> printed{0};
    fmt::print("way,lon,lat,km/h\n");
    for (std::size_t number = 0; number < graph.roads.size(); ++number) {
        const auto road = id_at<RoadId>(number);
        const Cost forward = graph[node_of(road, Direction::forward)].cost;
        const Cost cost = forward.is_finite() ? forward : graph[node_of(road, Direction::backward)].cost;
        const double kmh =
            3.6 * to_metres(cost.length) / dataset.catalog().to_seconds(std::max(cost.duration, 1U));
        const Coordinate place = graph.points_of(road).front();
        const ItemRange runs = graph.way_run_ranges[number];
        for (const WayRun run : graph.way_runs.subspan(runs.first, runs.count))
            if (printed.insert(run.way).second)
                fmt::print("{},{:.3f},{:.3f},{:.0f}\n", run.way, place.lon(), place.lat(), kmh);
    }
}

}  // namespace sidestep
