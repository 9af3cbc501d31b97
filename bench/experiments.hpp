#pragma once

#include "dataset/dataset.hpp"

// Each experiment prints CSV. Its second argument is how many trips the hierarchy answers; slow baselines
// answer only some of them.

namespace sidestep {

void compare_with_dijkstra(const Dataset& dataset, std::size_t trips);
void compare_with_landmarks(const Dataset& dataset, std::size_t trips);
void vary_label_count(const Dataset& dataset, std::size_t count);

void vary_threads(const Dataset& dataset, std::size_t trips);
void vary_ordering(const Dataset& dataset, std::size_t trips);
void vary_degree_limit(const Dataset& dataset, std::size_t trips);
void trace_degree(const Dataset& dataset, std::size_t trips);
void vary_synthetic_labels(const Dataset& dataset, std::size_t trips);
void time_label_sets(const Dataset& dataset, std::size_t trips);

void time_penalties(const Dataset& dataset, std::size_t count);
void time_metrics_and_departures(const Dataset& dataset, std::size_t count);
void time_tables(const Dataset& dataset, std::size_t trips);

void export_for_routingkit(const Dataset& dataset, std::size_t count);
void print_places(const Dataset& dataset, std::size_t count);
void print_ways(const Dataset& dataset, std::size_t count);

}  // namespace sidestep
