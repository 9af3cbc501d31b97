#include "router/search/isochrone/isochrone.hpp"

#include <algorithm>

#include "core/graph/spatial_index.hpp"
#include "router/search/dijkstra/reconnect.hpp"
#include "router/search/isochrone/level_grid.hpp"
#include "router/search/model/segments.hpp"

namespace sidestep {
namespace {

/// A straight piece of road within the largest budget, and what is spent at its ends.
struct ReachedLine {
    Coordinate from;
    Coordinate to;
    double spent_from;
    double spent_to;
};

/// Runs a bounded Dijkstra from a waypoint, and rasterises the roads by the budget that reaches them.
class IsochroneSearch {
public:
    IsochroneSearch(const Query& query, const Budgets& budgets)
        : query_{query},
          graph_{query.graph()},
          budgets_{budgets},
          is_outward_{budgets.flow == BoundedDijkstra::Flow::outward},
          dijkstra_{query, budgets.flow,
                    budgets.measure == &Cost::duration ? BoundedDijkstra::Metric{1, 0}
                                                       : BoundedDijkstra::Metric{0, 1},
                    query.penalties} {}

    void search_from(Waypoint& waypoint) {
        if (auto moved = reconnect(query_, waypoint, is_outward_ ? Role::source : Role::target))
            waypoint = std::move(*moved);
        Cost limit{unreachable, unreachable, unreachable};
        limit.*budgets_.measure = budgets_.amounts.back();
        dijkstra_.reset(limit);
        dijkstra_.add_starts(is_outward_ ? waypoint.departures : waypoint.arrivals);
        while (dijkstra_.next() != nullptr) {
        }
    }

    LevelGrid draw(const Waypoint& waypoint) const {
        LevelGrid grid{waypoint.location, extent_around(waypoint)};
        // Reached roads are drawn wider than the rest. All roads are drawn again below as unreached, and must
        // not show through.
        grid.draw(waypoint.location, waypoint.location, 1, [](double) { return 0; });
        for_reached_lines(waypoint, [&](const ReachedLine& line) {
            grid.draw(line.from, line.to, 1, [&](double along) {
                return level_of(line.spent_from + (line.spent_to - line.spent_from) * along);
            });
        });
        for (const Box& box : grid.boxes()) {
            query_.deadline.check();
            for_segments_in(graph_, box, [&](const Segment& segment) {
                if (claims_land(node_of(segment.road, Direction::forward)) ||
                    claims_land(node_of(segment.road, Direction::backward)))
                    grid.draw(segment.from, segment.to, 0, [&](double) { return budgets_.amounts.size(); });
            });
        }
        grid.fill_between_lines();
        return grid;
    }

private:
    /// The index of the first budget that covers `spent`, or else of the last.
    std::size_t level_of(double spent) const {
        const auto& amounts = budgets_.amounts;
        return std::lower_bound(amounts.begin(), amounts.end() - 1, spent) - amounts.begin();
    }

    /// Whether all of the visit's road is in the same budgets, so that its segments need no measuring.
    bool is_uniform(const BoundedDijkstra::Visit& visit) const {
        const Cost whole = dijkstra_.costing().of(visit.entry.node);
        const double before = visit.cost.*budgets_.measure;
        const double after = before + whole.*budgets_.measure;
        return visit.entry.offset == (is_outward_ ? 0 : whole.length) && whole.is_finite() &&
               after <= budgets_.amounts[level_of(before)];
    }

    /// Whether a route's other end could snap to `node` without being moved off it. Only such roads claim the
    /// land around them.
    bool claims_land(NodeId node) const {
        const Connectivity connectivity = graph_.connectivity_of(node, query_.rules.vehicle);
        return (is_outward_ ? connectivity.arrives : connectivity.leaves) && graph_[node].cost.is_finite() &&
               query_.rules.ends.permits(graph_.labels_of(node)) && graph_.way_of(node).is_startpoint;
    }

    void for_reached_lines(const Waypoint& waypoint, auto&& take) const {
        std::vector<TravelledSegment> segments;
        const SegmentVisitor collect = [&](const TravelledSegment& segment) { segments.push_back(segment); };
        std::size_t count = 0;
        for (const BoundedDijkstra::Visit& visit : dijkstra_.visits()) {
            if (++count % 4096 == 0) query_.deadline.check();
            const auto [node, offset] = visit.entry;
            if (!graph_.way_of(node).is_startpoint && !waypoint.stop.snaps_to_any) continue;
            const double spent = visit.cost.*budgets_.measure;
            if (is_uniform(visit)) {
                const auto points = graph_.points_of(graph_.road_of(node));
                for (std::size_t at = 1; at < points.size(); ++at)
                    take(ReachedLine{points[at - 1], points[at], spent, spent});
                continue;
            }
            segments.clear();
            const Length end = dijkstra_.costing().open_until(
                visit.entry, is_outward_ ? Direction::forward : Direction::backward);
            for_segments_of(graph_, NodePart{node, std::min(offset, end), std::max(offset, end)}, collect);
            if (!is_outward_) std::ranges::reverse(segments);
            spend_along(segments, spent, take);
        }
    }

    void spend_along(std::span<const TravelledSegment> segments, double spent, auto&& take) const {
        const double max_spent = budgets_.amounts.back();
        for (const TravelledSegment& segment : segments) {
            if (!segment.cost.is_finite()) return;
            const Coordinate from = is_outward_ ? segment.from : segment.to;
            const Coordinate to = is_outward_ ? segment.to : segment.from;
            const double amount = segment.cost.*budgets_.measure;
            if (spent + amount > max_spent)
                return take(
                    ReachedLine{from, interpolate(from, to, (max_spent - spent) / amount), spent, max_spent});
            take(ReachedLine{from, to, spent, spent + amount});
            spent += amount;
        }
    }

    LevelGrid::Extent extent_around(const Waypoint& waypoint) const {
        LevelGrid::Extent extent;
        for_reached_lines(waypoint, [&](const ReachedLine& line) {
            for (const Coordinate point : {line.from, line.to}) {
                const std::int64_t east = units_east(waypoint.location, point);
                const std::int64_t north = std::int64_t{point.y} - waypoint.location.y;
                extent = {std::min(extent.west, east), std::max(extent.east, east),
                          std::min(extent.south, north), std::max(extent.north, north)};
            }
        });
        return extent;
    }

    const Query& query_;
    const Graph& graph_;
    const Budgets& budgets_;
    bool is_outward_;
    BoundedDijkstra dijkstra_;
};

}  // namespace

std::vector<std::vector<Polygon>> find_isochrones(const Query& query, Waypoint& waypoint,
                                                  const Budgets& budgets) {
    IsochroneSearch search{query, budgets};
    search.search_from(waypoint);
    const LevelGrid grid = search.draw(waypoint);
    std::vector<std::vector<Polygon>> isochrones;
    for (std::size_t level = 0; level < budgets.amounts.size(); ++level)
        isochrones.push_back(grid.polygons_up_to(level));
    return isochrones;
}

}  // namespace sidestep
