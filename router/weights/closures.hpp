#pragma once

#include <deque>
#include <mutex>
#include <span>
#include <vector>

#include "base/util/deadline.hpp"
#include "router/weights/penalties.hpp"
#include "router/weights/traffic/road_index.hpp"

namespace sidestep {

/// The penalties that keep paths out of `area`. The running time grows with the area's border, not its size.
/// The closures are disjoint, closed intervals, rounded outwards. One of length 0 is a point where a road
/// touches the area.
Penalties avoiding_area(const Graph& graph, Region area, const Deadline& deadline = Deadline::never());

/// Finds the parts of roads that a request's areas and ways close. Threads may share it.
class ClosureFinder {
public:
    /// The arguments must outlive this.
    ClosureFinder(const Graph& graph, const RoadIndex& roads) : graph_{graph}, roads_{roads} {}

    /// As `avoiding_area`. It remembers the last few areas, since a fleet sends the same ones with every
    /// request.
    Penalties close_area(const std::vector<Polygon>& polygons, const Deadline& deadline) const;
    /// Adds OSM ways to `penalties`, and returns those of them that are no road of the graph.
    std::vector<OsmId> close_ways(std::span<const OsmId> ways, Penalties& penalties) const;

private:
    struct RecentArea {
        std::vector<Polygon> polygons;
        Penalties penalties;
    };

    Penalties::Closure closure_of(const RoadPart& part) const;

    const Graph& graph_;
    const RoadIndex& roads_;
    mutable std::mutex mutex_;
    /// The latest first.
    mutable std::deque<RecentArea> recent_;
};

}  // namespace sidestep
