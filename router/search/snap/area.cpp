#include "router/search/snap/area.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/graph/spatial_index.hpp"
#include "core/util/sparse_map.hpp"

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

Penalties avoiding_area(const Graph& graph, Region area, const Deadline& deadline) {
    SparseMap<bool> is_listed;
    std::vector<RoadId> roads;
    for (const Box& box : area.border_boxes()) {
        deadline.check();
        for_roads_in(graph, box, [&](RoadId road) {
            if (!std::exchange(is_listed[index(road)], true)) roads.push_back(road);
        });
    }
    std::ranges::sort(roads);
    Penalties penalties{.area = std::make_shared<const Region>(std::move(area))};
    for (std::size_t at = 0; at < roads.size(); ++at) {
        if (at % 256 == 0) deadline.check();
        add_closures(graph, *penalties.area, roads[at], penalties.closures);
    }
    return penalties;
}

}  // namespace sidestep
