#pragma once

#include <span>

#include "router/service/route_finder.hpp"

namespace sidestep {

struct CompareResult {
    /// Fastest first.
    std::vector<FoundRoute> routes;
    /// For each route, the compared labels that it does not meet.
    std::vector<std::vector<std::size_t>> avoided_labels;
};

/// The distinct best routes over all subsets of `labels`, each subset avoided in turn. Labels are positions
/// in the catalog.
CompareResult compare_service(const BaseParameters& request, const RouteParameters& parameters,
                              std::span<const std::size_t> labels);

}  // namespace sidestep
