#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "core/dataset/dataset.hpp"
#include "core/util/progress.hpp"

namespace sidestep {

struct Verification {
    std::size_t queries = 0;
    /// How many of them had a route.
    std::size_t routes = 0;
    /// One line for each request on which a fast search and plain Dijkstra differ.
    std::vector<std::string> disagreements;
};

/// Holds the fast searches to plain Dijkstra on random requests, with random vehicles, labels and sizes.
Verification verify_searches(const Dataset& dataset, std::size_t queries, std::uint64_t seed,
                             Progress& progress = Progress::silent());

}  // namespace sidestep
