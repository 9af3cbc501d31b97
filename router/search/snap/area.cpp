#include "router/search/snap/area.hpp"

#include <algorithm>
#include <cmath>

#include "core/graph/spatial_index.hpp"

namespace sidestep {
namespace {

void add_closures(const Graph& graph, const Region& area, RoadId road,
                  std::vector<Penalties::Closure>& closures) {
    const auto points = graph.points_of(road);
    Length start = 0;
    for (std::size_t at = 1; at < points.size(); ++at) {
        const Length length = length_between(points[at - 1], points[at]);
        for (const Region::Part part : area.parts_inside(points[at - 1], points[at])) {
            const Length from = start + static_cast<Length>(std::floor(part.from * length));
            const Length to = start + static_cast<Length>(std::ceil(part.to * length));
            if (!closures.empty() && closures.back().road == road && from <= closures.back().to)
                closures.back().to = to;
            else
                closures.push_back({road, from, to});
        }
        start += length;
    }
}

}  // namespace

std::vector<Penalties::Closure> closures_in(const Graph& graph, const Region& area,
                                            const Deadline& deadline) {
    std::vector<RoadId> roads;
    for (const Box& box : area.boxes()) {
        deadline.check();
        for_roads_in(graph, box, [&](RoadId road) { roads.push_back(road); });
        // Many polygons may cover the same roads, and memory must not grow with their number.
        if (roads.size() > 2 * graph.roads.size() || &box == &area.boxes().back()) {
            std::ranges::sort(roads);
            roads.erase(std::unique(roads.begin(), roads.end()), roads.end());
        }
    }
    std::vector<Penalties::Closure> closures;
    for (std::size_t at = 0; at < roads.size(); ++at) {
        if (at % 256 == 0) deadline.check();
        add_closures(graph, area, roads[at], closures);
    }
    return closures;
}

}  // namespace sidestep
