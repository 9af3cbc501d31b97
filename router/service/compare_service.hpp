#pragma once

#include <span>
#include <vector>

#include "router/service/route_finder.hpp"

namespace sidestep {

/// The distinct routes that the service `compare` found. There is at least one.
struct CompareResult {
    /// Fastest first.
    std::vector<FoundRoute> routes;
    /// For each route, the compared labels that it does not meet.
    std::vector<std::vector<std::size_t>> avoided_labels;
};

/// Finds the distinct best routes when each subset of `labels` is avoided in turn. Labels are indices into
/// `Catalog::labels`. Throws as `RouteFinder::find` does if there is no route with none of them avoided.
CompareResult compare_service(const BaseParameters& request, const RouteParameters& parameters,
                              std::span<const std::size_t> labels);

}  // namespace sidestep
