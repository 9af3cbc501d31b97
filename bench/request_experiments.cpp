#include <fmt/core.h>

#include "bench/baselines.hpp"
#include "bench/experiments.hpp"
#include "bench/workload.hpp"
#include "contractor/turn_graph.hpp"
#include "router/search/area.hpp"
#include "router/search/core_cache.hpp"
#include "router/search/many_to_many.hpp"
#include "router/search/path_finder.hpp"

namespace sidestep {
namespace {

constexpr double district_metres = 2000;

Terminal terminal_at(NodeId node) { return {{{{node, 0}}}, false}; }

FlatGraph penalised_graph(const Graph& graph, const Penalties& penalties) {
    const Costing costing{graph, &penalties};
    LabelledGraph result = turn_graph_of(graph);
    for (LabelledArc& arc : result.arcs)
        arc.cost = costing.of(arc.tail) + costing.of(*graph.turn_between(arc.tail, arc.head));
    std::erase_if(result.arcs, [](const LabelledArc& arc) { return !arc.cost.is_finite(); });
    return FlatGraph{result};
}

Region district_around(Coordinate centre) {
    const double lat = district_metres / 2 / metres_per_degree;
    const double lon = district_metres / 2 /
                       metres_between(centre, Coordinate::from_degrees(centre.lon() + 1, centre.lat()));
    Ring ring;
    for (const auto& [east, north] : {std::pair{-1, -1}, {1, -1}, {1, 1}, {-1, 1}})
        ring.push_back(Coordinate::from_degrees(centre.lon() + east * lon, centre.lat() + north * lat));
    return Region{std::array{Polygon{ring}}};
}

std::optional<FoundPath> path_for(const Query& query, const Trip& trip) {
    return PathFinder::of_this_thread().find(query, layers_for(query), terminal_at(trip.source),
                                             terminal_at(trip.target));
}

/// Times both searches on a trip, unless the penalties leave no route.
struct PenaltyRace {
    void run(const Query& query, const Trip& trip, const Stopwatch& watch, const FlatGraph* graph = nullptr) {
        const auto found = path_for(query, trip);
        const double seconds = watch.seconds();
        if (!found) return;
        ours.add(seconds * 1e6);
        const auto own_graph =
            graph != nullptr ? std::nullopt : std::optional{penalised_graph(query.graph(), *query.penalties)};
        BidirectionalDijkstra dijkstra{graph != nullptr ? *graph : *own_graph};
        const Stopwatch baseline_watch;
        const Weight weight = dijkstra.run(trip.source, trip.target, trip.filter);
        baseline.add(baseline_watch.seconds() * 1e6);
        expect_same_weight(found->path.cost.weight, weight);
    }

    void print(const char* rule) const {
        fmt::print("{},{:.0f},{:.0f},{:.0f},{:.0f},{:.1f}\n", rule, ours.mean(), ours.quantile(0.5),
                   ours.quantile(0.99), baseline.mean(), baseline.mean() / ours.mean());
    }

    Samples ours;
    Samples baseline;
};

}  // namespace

void time_penalties(const Dataset& dataset, std::size_t count) {
    const Engine engine{dataset};
    const Graph& graph = engine.graph();
    const Rules rules{dataset.catalog(), 0};
    engine.prepare_common_rules();
    engine.cores().wait_until_idle();
    Workload workload{dataset.catalog(), dataset.hierarchy()};
    const auto trips = workload.trips((count + 9) / 10, rules.through);
    fmt::print("rule,mean_us,median_us,p99_us,dijkstra_mean_us,times_dijkstra\n");

    const Flags toll =
        dataset.catalog().vehicles[0].label_flags[dataset.catalog().find_label("toll").value()];
    const Penalties no_tolls_please{{{toll, 5}}};
    const FlatGraph discouraging = penalised_graph(graph, no_tolls_please);
    PenaltyRace discourage;
    for (const Trip& trip : trips) discourage.run({engine, rules, &no_tolls_please}, trip, {}, &discouraging);
    discourage.print("discourage=toll");

    // The area lies on the middle of the plain route, so that every request has to go round it.
    PenaltyRace area;
    for (const Trip& trip : trips) {
        const std::vector<NodeId> nodes = path_for({engine, rules}, trip).value().path.nodes;
        const Coordinate centre = graph.points_of(graph.road_of(nodes[nodes.size() / 2]))[0];
        const Stopwatch watch;
        const Penalties closed{.closures = closures_in(graph, district_around(centre))};
        area.run({engine, rules, &closed}, trip, watch);
    }
    area.print("avoid_area of 2 km by 2 km");
}

void time_tables(const Dataset& dataset, std::size_t /*trips*/) {
    const Hierarchy& hierarchy = dataset.hierarchy();
    Workload workload{dataset.catalog(), hierarchy};
    const Filter filter = workload.avoiding({"toll"});
    const auto core = std::make_shared<ContractedCore>(hierarchy, filter);
    fmt::print("size,search,median_ms,cpu_ms\n");
    for (const std::size_t size : {10, 100, 1000}) {
        std::vector<std::pair<SeedLists, SeedLists>> tables(size == 1000 ? 5 : 40);
        for (auto& [sources, targets] : tables)
            for (const Trip& trip : workload.trips(size, filter)) {
                sources.push_back({{trip.source}});
                targets.push_back({{trip.target}});
            }
        for (const bool is_regular : {false, true}) {
            Samples milliseconds;
            const Stopwatch all;
            for (const auto& [sources, targets] : tables) {
                const Stopwatch watch;
                many_to_many({hierarchy, filter, is_regular ? core : nullptr}, sources, targets);
                milliseconds.add(watch.seconds() * 1e3);
            }
            fmt::print("{},{},{:.2f},{:.2f}\n", size, is_regular ? "regular use" : "first request",
                       milliseconds.quantile(0.5),
                       all.cpu_seconds() * 1e3 / static_cast<double>(tables.size()));
        }
    }
}

}  // namespace sidestep
