#include "router/search/snap/snap.hpp"

#include <algorithm>
#include <cmath>

#include "dataset/graph/path.hpp"
#include "dataset/graph/spatial_index.hpp"

namespace sidestep {
namespace {

/// The distance within which two points count as the same, since coordinates are rounded.
constexpr double rounding_metres = 0.02;
/// A point within this many centimetres of a junction snaps to it, so that six decimals can name a junction.
constexpr Length junction_tolerance = 10;
/// A tunnel counts as this much further away, so that a house above it snaps to its street.
constexpr double tunnel_depth_metres = 100;
constexpr std::array both_directions{Direction::forward, Direction::backward};

bool connectivity_suits(Connectivity connectivity, Role role) {
    return (role == Role::target || connectivity.leaves) && (role == Role::source || connectivity.arrives);
}

Coordinate projection_of(const NearSegment& near) { return interpolate(near.from, near.to, near.fraction); }

/// Whether `other` is a segment of another road that runs along `near` at `location`.
bool overlaps(const NearSegment& other, const NearSegment& near, Coordinate location) {
    if (other.road == near.road || metres_between(projection_of(other), location) > 2 * rounding_metres)
        return false;
    const double angle = std::abs(turn_angle(bearing(other.from, other.to), bearing(near.from, near.to)));
    return std::min(angle, 180 - angle) < 1;
}

void add_position(std::vector<Position>& positions, Position position) {
    if (std::ranges::find(positions, position) == positions.end()) positions.push_back(position);
}

/// A nearest-neighbour search for the segments to which one stop may snap.
struct Snapper {
    const Graph& graph;
    const Rules& rules;
    const Stop& stop;
    const Deadline& deadline;
    const Penalties* avoided = nullptr;
    double radius = stop.radius;
    bool takes_any_road = stop.snaps_to_any;
    /// If set, only roads connected to a large component, as this role needs, are eligible.
    std::optional<Role> role;
    /// The distance to the nearest segment that was passed over.
    double refused_metres = INFINITY;

    bool is_open(const Segment& segment, Direction direction) const {
        const NodeId node = node_of(segment.road, direction);
        if (!rules.ends.permits(graph.labels_of(node))) return false;
        const Cost whole = graph[node].cost;
        if (whole.is_finite() || !graph.has_traffic(node)) return whole.is_finite();
        const Length from = std::min(offset_of_point(graph, segment.road, segment.number), whole.length);
        const Length to = std::min(from + length_between(segment.from, segment.to), whole.length);
        return (direction == Direction::forward
                    ? graph.cost_between(node, from, to)
                    : graph.cost_between(node, whole.length - to, whole.length - from))
            .is_finite();
    }

    bool suits_bearing(const Segment& segment, Direction direction) const {
        if (!stop.bearing) return true;
        const double heading = direction == Direction::forward ? bearing(segment.from, segment.to)
                                                               : bearing(segment.to, segment.from);
        // Requests give whole degrees.
        return std::abs(turn_angle(stop.bearing->bearing, std::round(heading))) <= stop.bearing->range;
    }

    /// Checks `approaches`. Either side of a one-way road passes, and so does a stop on the centre line.
    bool suits_approach(const Segment& segment, Direction direction) const {
        if (stop.approach == Approach::unrestricted || !is_open(segment, opposite(direction))) return true;
        const LocalPlane plane{stop.location};
        const auto from = plane.project(segment.from);
        const auto to = plane.project(segment.to);
        const double cross_product = from.x * to.y - from.y * to.x;
        if (std::abs(cross_product) <= rounding_metres * std::hypot(to.x - from.x, to.y - from.y))
            return true;
        const bool is_on_left = (cross_product > 0) == (direction == Direction::forward);
        const bool is_at_curb = is_on_left == graph[graph[segment.road].way].drives_on_left;
        return is_at_curb == (stop.approach == Approach::curb);
    }

    bool suits(const Segment& segment, Direction direction) const {
        return is_open(segment, direction) && suits_bearing(segment, direction) &&
               suits_approach(segment, direction) &&
               (!role || connectivity_suits(
                             graph.connectivity_of(node_of(segment.road, direction), rules.vehicle), *role));
    }

    bool is_eligible(const NearSegment& near) const {
        return near.from != near.to &&
               (suits(near, Direction::forward) || suits(near, Direction::backward)) &&
               (takes_any_road || graph[graph[near.road].way].is_startpoint) &&
               (std::isinf(radius) ||
                metres_between(stop.location, projection_of(near)) <= radius + rounding_metres) &&
               (avoided == nullptr || !avoided->closes(graph, near.road, near.number, projection_of(near)));
    }

    /// A stop with a bearing is a vehicle's position, which can well be in a tunnel.
    double depth_of(RoadId road) const {
        return !stop.snaps_to_any && !stop.bearing && graph.site_of(road).is_underground ? tunnel_depth_metres
                                                                                         : 0;
    }

    /// The `count` nearest eligible segments, and any that tie with the last. Valid until the next call.
    std::span<const NearSegment> nearest(std::size_t count) {
        thread_local std::vector<NearSegment> reused;
        auto& found = reused;
        found.clear();
        // The local plane overstates some long distances, so search beyond the radius.
        const double search_radius = 1.25 * radius + rounding_metres;
        std::size_t visited = 0;
        double limit = search_radius + tunnel_depth_metres;
        const auto keep = [&](NearSegment near) {
            // Rules that ban a whole region make this a long search.
            if (++visited % 4096 == 0) deadline.check();
            if (!is_eligible(near)) {
                refused_metres = std::min(refused_metres, near.metres);
                return std::min(limit, search_radius);
            }
            near.metres += depth_of(near.road);
            found.insert(std::ranges::upper_bound(found, near.metres, {}, &NearSegment::metres), near);
            if (found.size() >= count) limit = found[count - 1].metres + rounding_metres;
            while (found.back().metres > limit) found.pop_back();
            return std::min(limit, search_radius);
        };
        for_segments_near(graph, stop.location, search_radius, std::ref(keep));
        if (found.empty() && !takes_any_road && std::isinf(radius)) {
            takes_any_road = true;
            return nearest(count);
        }
        return found;
    }

    void add_junction(JunctionId junction, Waypoint& waypoint) const {
        for (const NodeId exit : graph.exits_of(junction)) {
            const RoadId road = graph.road_of(exit);
            const Direction away = graph.direction_of(exit);
            const Segment segment =
                segment_of(graph, road, away == Direction::forward ? 0 : graph.points_of(road).size() - 2);
            if (suits(segment, away)) add_position(waypoint.departures, {exit, 0});
            if (suits(segment, opposite(away)))
                add_position(waypoint.arrivals, {reversed(exit), graph[reversed(exit)].cost.length});
        }
        // A bearing or approach can rule out every road that leaves, or every one that arrives.
        if (!stop.bearing && stop.approach == Approach::unrestricted) return;
        if (waypoint.departures.empty()) waypoint.departures = waypoint.arrivals;
        if (waypoint.arrivals.empty()) waypoint.arrivals = waypoint.departures;
    }

    /// Adds the positions at `location` on a segment. Returns `location`, or the junction that it snapped to.
    Coordinate add_road(const Segment& segment, Coordinate location, Waypoint& waypoint) const {
        const Road road = graph[segment.road];
        const Length into = length_between(segment.from, location);
        const Length short_of_end = length_between(location, segment.to);
        const bool is_at_start = segment.number == 0 && into <= std::min(junction_tolerance, short_of_end);
        if (is_at_start || (segment.number + 2 == graph.points_of(segment.road).size() &&
                            short_of_end <= junction_tolerance)) {
            add_junction(is_at_start ? road.from : road.to, waypoint);
            return is_at_start ? segment.from : segment.to;
        }
        const Length from_start = offset_of_point(graph, segment.road, segment.number) + into;
        for (const Direction direction : both_directions) {
            if (!suits(segment, direction)) continue;
            const NodeId node = node_of(segment.road, direction);
            const Length length = graph[node].cost.length;
            const Length offset = std::min(from_start, length);
            const Position position{node, direction == Direction::forward ? offset : length - offset};
            add_position(waypoint.departures, position);
            add_position(waypoint.arrivals, position);
        }
        return location;
    }

    Waypoint waypoint_on(const NearSegment& near, std::span<const NearSegment> all) const {
        Waypoint waypoint{.stop = stop, .road = near.road, .segment = near.number};
        waypoint.departures.reserve(4);
        waypoint.arrivals.reserve(4);
        waypoint.location = add_road(near, projection_of(near), waypoint);
        waypoint.metres = metres_between(stop.location, waypoint.location);
        for (const NearSegment& other : all)
            if (std::abs(other.metres - near.metres) <= rounding_metres &&
                overlaps(other, near, waypoint.location))
                add_road(other, waypoint.location, waypoint);
        return waypoint;
    }
};

}  // namespace

std::optional<Waypoint> snap(const Graph& graph, const Rules& rules, const Stop& stop,
                             const Deadline& deadline, const Penalties* avoided) {
    Snapper snapper{graph, rules, stop, deadline, avoided};
    const auto found = snapper.nearest(1);
    if (found.empty()) return std::nullopt;
    Waypoint waypoint = snapper.waypoint_on(found.front(), found);
    waypoint.is_on_nearest_road = found.front().metres <= snapper.refused_metres;
    return waypoint;
}

std::vector<Waypoint> snap_many(const Graph& graph, const Rules& rules, const Stop& stop, std::size_t count,
                                const Deadline& deadline) {
    if (count == 0) return {};
    Snapper snapper{graph, rules, stop, deadline};
    const auto found = snapper.nearest(count);
    std::vector<Waypoint> waypoints;
    for (const NearSegment& near : found.first(std::min(count, found.size())))
        waypoints.push_back(snapper.waypoint_on(near, found));
    return waypoints;
}

std::optional<Waypoint> move_off_small_component(const Graph& graph, const Rules& rules,
                                                 const Waypoint& waypoint, Role role,
                                                 const Deadline& deadline, const Penalties* avoided) {
    const auto connects = [&](const std::vector<Position>& positions, Role as) {
        return std::ranges::any_of(positions, [&](Position position) {
            return connectivity_suits(graph.connectivity_of(position.node, rules.vehicle), as);
        });
    };
    if ((role == Role::target || connects(waypoint.departures, Role::source)) &&
        (role == Role::source || connects(waypoint.arrivals, Role::target)))
        return std::nullopt;

    Snapper snapper{graph, rules, waypoint.stop, deadline, avoided, max_move_metres(waypoint.stop)};
    snapper.role = role;
    const auto found = snapper.nearest(1);
    if (found.empty()) return std::nullopt;
    snapper.role.reset();
    return snapper.waypoint_on(found.front(), found);
}

}  // namespace sidestep
