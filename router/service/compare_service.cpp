#include "router/service/compare_service.hpp"

#include <algorithm>

#include "router/service/snapping.hpp"

namespace sidestep {
namespace {

/// A subset of the compared labels, with a bit for each.
using LabelSubset = unsigned;

bool take_same_roads(const Route& a, const Route& b) {
    return std::ranges::equal(a, b, [](const Path& x, const Path& y) {
        return x.nodes == y.nodes && x.start_offset == y.start_offset && x.end_offset == y.end_offset;
    });
}

/// Whether the route misses a stop by far, and by more than the plain route does.
bool falls_short(const FoundRoute& route, const FoundRoute& plain) {
    return !std::ranges::equal(route.waypoints, plain.waypoints,
                               [](const Waypoint& own, const Waypoint& usual) {
                                   return !is_far_from_stop(own) || own.metres <= usual.metres;
                               });
}

Rules rules_avoiding(const BaseParameters& request, std::span<const std::size_t> labels, LabelSubset subset) {
    const Rules& rules = request.rules;
    LabelChoice avoided = rules.avoided;
    for (std::size_t bit = 0; bit < labels.size(); ++bit)
        if ((subset >> bit & 1U) != 0) avoided.set(labels[bit]);
    return {request.catalog(), rules.vehicle, avoided, rules.allowed, rules.size, rules.load, rules.time};
}

LabelSubset labels_not_met(const BaseParameters& request, std::span<const std::size_t> labels,
                           const Route& route) {
    const Flags met = flags_along(route);
    const Vehicle& vehicle = request.catalog().vehicles[request.rules.vehicle];
    LabelSubset subset = 0;
    for (std::size_t bit = 0; bit < labels.size(); ++bit)
        if (!met.intersects(vehicle.label_flags[labels[bit]])) subset |= 1U << bit;
    return subset;
}

}  // namespace

CompareResult compare_service(const BaseParameters& request, const RouteParameters& parameters,
                              std::span<const std::size_t> labels) {
    const RouteFinder finder{request, parameters};
    CompareResult result;
    std::vector<bool> is_answered(std::size_t{1} << labels.size());
    for (LabelSubset subset = 0; subset < is_answered.size(); ++subset) {
        if (is_answered[subset]) continue;
        auto found = subset == 0 ? finder.find() : finder.find(rules_avoiding(request, labels, subset));
        if (!found || (subset != 0 && falls_short(*found, result.routes.front()))) continue;
        // A route stays the best when labels that it does not meet are avoided too.
        const LabelSubset largest = subset | labels_not_met(request, labels, found->paths);
        for (LabelSubset larger = subset; larger <= largest; ++larger)
            if ((larger & subset) == subset && (larger & ~largest) == 0) is_answered[larger] = true;
        const auto is_same = [&](const FoundRoute& other) {
            return take_same_roads(other.paths, found->paths);
        };
        if (std::ranges::none_of(result.routes, is_same)) result.routes.push_back(*std::move(found));
    }
    std::ranges::stable_sort(result.routes, {},
                             [](const FoundRoute& route) { return total_cost_of(route.paths).duration; });
    for (const FoundRoute& route : result.routes) {
        const LabelSubset not_met = labels_not_met(request, labels, route.paths);
        auto& avoided = result.avoided_labels.emplace_back();
        for (std::size_t bit = 0; bit < labels.size(); ++bit)
            if ((not_met >> bit & 1U) != 0) avoided.push_back(labels[bit]);
    }
    return result;
}

}  // namespace sidestep
