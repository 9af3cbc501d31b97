#include "router/weights/closures.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "base/util/sparse_map.hpp"
#include "dataset/graph/spatial_index.hpp"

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

Penalties ClosureFinder::close_area(const std::vector<Polygon>& polygons, const Deadline& deadline) const {
    constexpr std::size_t max_recent_areas = 8;
    constexpr std::size_t max_recent_closures = 100'000;
    {
        const std::lock_guard lock{mutex_};
        if (const auto known = std::ranges::find(recent_, polygons, &RecentArea::polygons);
            known != recent_.end()) {
            std::rotate(recent_.begin(), known, known + 1);
            return recent_.front().penalties;
        }
    }
    Penalties found = avoiding_area(graph_, Region{polygons}, deadline);
    if (found.closures.size() > max_recent_closures) return found;
    const std::lock_guard lock{mutex_};
    recent_.push_front({polygons, found});
    if (recent_.size() > max_recent_areas) recent_.pop_back();
    return found;
}

/// The closure stops a centimetre short of the way's ends, so that a route can still end where the way
/// begins.
Penalties::Closure ClosureFinder::closure_of(const RoadPart& part) const {
    const Length length = graph_[node_of(part.road, Direction::forward)].cost.length;
    const Length from = std::min(length, offset_of_point(graph_, part.road, part.first_segment));
    const Length to = std::min(length, offset_of_point(graph_, part.road, part.end_segment));
    return to < from + 2 ? Penalties::Closure{part.road, from, to}
                         : Penalties::Closure{part.road, from + 1, to - 1};
}

std::vector<OsmId> ClosureFinder::close_ways(std::span<const OsmId> ways, Penalties& penalties) const {
    penalties.ways.assign(ways.begin(), ways.end());
    std::ranges::sort(penalties.ways);
    penalties.ways.erase(std::unique(penalties.ways.begin(), penalties.ways.end()), penalties.ways.end());
    std::vector<OsmId> unknown;
    for (const OsmId way : penalties.ways) {
        std::vector<RoadPart> parts;
        roads_.find_way(way, parts);
        if (parts.empty()) unknown.push_back(way);
        for (const RoadPart& part : parts) penalties.closures.push_back(closure_of(part));
    }
    std::ranges::sort(penalties.closures);
    return unknown;
}

}  // namespace sidestep
