#include <fmt/core.h>

#include <optional>

#include "bench/baselines.hpp"
#include "bench/experiments.hpp"
#include "bench/workload.hpp"
#include "contractor/turn_graph.hpp"

namespace sidestep {
namespace {

std::span<const TestQuery> part_for_baselines(std::span<const TestQuery> trips) {
    return trips.first((trips.size() + 19) / 20);
}

LandmarkSearch timed_landmarks(const FlatGraph& graph, Workload& workload) {
    const Stopwatch watch;
    LandmarkSearch landmarks{graph, workload.trips(1, workload.avoiding({}))[0].source};
    fmt::print(stderr, "landmarks took {:.1f} s\n", watch.seconds());
    return landmarks;
}

void compare_searches(const Dataset& dataset, std::size_t count, bool with_landmarks) {
    Workload workload{dataset.catalog(), dataset.hierarchy()};
    const FlatGraph graph{turn_graph_of(dataset.graph())};
    BidirectionalDijkstra dijkstra{graph};
    auto landmarks = with_landmarks ? std::optional{timed_landmarks(graph, workload)} : std::nullopt;

    fmt::print("avoided,search,{},times_dijkstra\n", timing_columns);
    const std::array<std::pair<const char*, Filter>, 4> choices{
        {{"nothing", workload.avoiding({})},
         {"toll", workload.avoiding({"toll"})},
         {"toll and ferry", workload.avoiding({"toll", "ferry"})},
         {"five labels", workload.avoiding({"toll", "ferry", "motorway", "unpaved", "tunnel"})}}};
    // Each choice is stricter than the last, whose core is its guide.
    std::shared_ptr<const ContractedCore> looser;
    for (const auto& choice : choices) {
        const auto trips = workload.trips(count, choice.second);
        const Timing baseline = time_trips(dijkstra, part_for_baselines(trips));
        const auto print = [&](const char* search, const Timing& timing) {
            fmt::print("{},{},{},{:.0f}\n", choice.first, search, to_csv(timing),
                       baseline.microseconds.mean() / timing.microseconds.mean());
        };
        print("bidirectional Dijkstra", baseline);
        if (landmarks) print("ALT-64", time_trips(*landmarks, part_for_baselines(trips)));
        NodeToNode first{dataset.hierarchy()};
        print("first request", time_trips(first, trips));
        NodeToNode guided{dataset.hierarchy(), nullptr, looser};
        if (looser) print("first request with a guide", time_trips(guided, trips));
        const Stopwatch watch;
        const auto core = std::make_shared<ContractedCore>(dataset.hierarchy(), choice.second);
        fmt::print(stderr, "its core took {:.2f} s and {:.1f} MB\n", watch.seconds(),
                   static_cast<double>(core->bytes()) / 1e6);
        NodeToNode regular{dataset.hierarchy(), core};
        print("regular use", time_trips(regular, trips));
        looser = core;
    }
}

}  // namespace

void compare_with_dijkstra(const Dataset& dataset, std::size_t trips) {
    compare_searches(dataset, trips, false);
}
void compare_with_landmarks(const Dataset& dataset, std::size_t trips) {
    compare_searches(dataset, trips, true);
}

void vary_label_count(const Dataset& dataset, std::size_t count) {
    Workload workload{dataset.catalog(), dataset.hierarchy()};
    const FlatGraph graph{turn_graph_of(dataset.graph())};
    LandmarkSearch landmarks = timed_landmarks(graph, workload);
    NodeToNode first{dataset.hierarchy()};
    fmt::print("labels,search,{}\n", timing_columns);
    for (std::size_t labels = 0; labels <= 16; labels += 2) {
        const auto trips = workload.trips(count, [&] { return workload.avoiding_random(labels); });
        fmt::print("{},ALT-64,{}\n", labels, to_csv(time_trips(landmarks, part_for_baselines(trips))));
        fmt::print("{},first request,{}\n", labels, to_csv(time_trips(first, trips)));
    }
}

}  // namespace sidestep
