#include <fmt/core.h>

#include <array>
#include <cstdio>
#include <string>

#include "bench/experiments.hpp"

namespace {

struct Experiment {
    std::string_view name;
    void (*run)(const sidestep::Dataset&, std::size_t);
    const char* summary;
};

constexpr std::array experiments{
    Experiment{"dijkstra", sidestep::compare_with_dijkstra, "the hierarchy against bidirectional Dijkstra"},
    Experiment{"landmarks", sidestep::compare_with_landmarks, "the same, and ALT-64 (the paper's table 2)"},
    Experiment{"label-count", sidestep::vary_label_count,
               "time against the number of avoided labels (figure 6)"},
    Experiment{"threads", sidestep::vary_threads, "contraction on one thread, and on more"},
    Experiment{"ordering", sidestep::vary_ordering, "the metrics that order nodes (section 5.3)"},
    Experiment{"degree-limits", sidestep::vary_degree_limit, "where to leave a core (table 3)"},
    Experiment{"degree", sidestep::trace_degree, "degree and time as contraction goes on (figure 5)"},
    Experiment{"synthetic", sidestep::vary_synthetic_labels,
               "made-up labels of varied density and clustering"},
    Experiment{"label-cost", sidestep::time_label_sets, "contraction with no labels, five, and all"},
    Experiment{"penalties", sidestep::time_penalties, "discourage= and avoid_area= against Dijkstra"},
    Experiment{"times", sidestep::time_metrics_and_departures,
               "routes under each metric, with and without depart_at="},
    Experiment{"tables", sidestep::time_tables, "tables on first request and when cached"},
    Experiment{"export", sidestep::export_for_routingkit,
               "writes graph and trips as RoutingKit's vectors, here"},
    Experiment{"places", sidestep::print_places, "points on streets, for requests"},
    Experiment{"ways", sidestep::print_ways, "every OSM way, with a place and a speed, for speed files"},
};

}  // namespace

int main(int argc, char** argv) try {
    std::setvbuf(stdout, nullptr, _IOLBF, 0);
    for (const Experiment& experiment : experiments) {
        if ((argc != 3 && argc != 4) || experiment.name != argv[1]) continue;
        experiment.run(sidestep::Dataset::open(argv[2]), argc == 4 ? std::stoul(argv[3]) : 2000);
        return 0;
    }
    fmt::print(stderr, "usage: sidestep_bench EXPERIMENT DATASET [TRIPS]\n\n");
    for (const Experiment& experiment : experiments)
        fmt::print(stderr, "  {:14} {}\n", experiment.name, experiment.summary);
    return 2;
} catch (const std::exception& error) {
    fmt::print(stderr, "{}\n", error.what());
    return 1;
}
