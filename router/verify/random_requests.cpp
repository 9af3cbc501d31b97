#include "router/verify/random_requests.hpp"

#include "router/search/snap/snap.hpp"

namespace sidestep {

RandomRequests::RandomRequests(const Catalog& catalog, const Graph& graph, std::uint64_t seed)
    : catalog_{catalog}, graph_{graph}, random_{seed} {
    for (const Labels& labels : graph.label_sets)
        for (const Dimension dimension : dimensions)
            if (const auto limit = labels.limit(dimension)) limits_[index(dimension)].push_back(*limit);
}

Rules RandomRequests::rules() {
    const std::size_t vehicle = below(catalog_.vehicles.size());
    const double density = std::array{0.0, 0.1, 0.2, 0.5}[below(4)];
    LabelChoice avoid;
    LabelChoice allow;
    for (std::size_t label = 0; label < catalog_.labels.size(); ++label) {
        avoid[label] = chance(density);
        allow[label] = !avoid[label] && chance(0.1);
    }
    Size size = catalog_.vehicles[vehicle].size;
    for (const Dimension dimension : dimensions) {
        const std::vector<double>& limits = limits_[index(dimension)];
        if (limits.empty() || !chance(0.25)) continue;
        const double limit = limits[below(limits.size())];
        size[dimension] = chance(0.5) ? limit : limit + 0.05;
    }
    return {catalog_, vehicle, avoid, allow, size};
}

Coordinate RandomRequests::place() {
    const auto points = graph_.points_of(id_at<RoadId>(below(graph_.roads.size())));
    if (chance(0.2)) return points.front();
    const std::size_t segment = below(points.size() - 1);
    return interpolate(points[segment], points[segment + 1], static_cast<double>(below(1000)) / 1000);
}

std::optional<Waypoint> RandomRequests::waypoint(const Rules& rules) {
    return snap(graph_, rules, {place()});
}

}  // namespace sidestep
