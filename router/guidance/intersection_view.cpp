#include "router/guidance/intersection_view.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "router/search/model/costing.hpp"
#include "router/search/model/segments.hpp"

namespace sidestep {
namespace {

/// A cubic for the arctangent, which is right to 0.1° and several times as fast.
Bearing bearing_of(float east, float north) {
    const float across = std::abs(east);
    const float along = std::abs(north);
    const float slope = std::min(across, along) / std::max({across, along, 1e-6F});
    const float octant = slope * (45 + (1 - slope) * (14.02F + 3.8F * slope));
    const float quadrant = 45 + std::copysign(45 - octant, across - along);
    const float half = 90 - std::copysign(90 - quadrant, north);
    return static_cast<int>(std::copysign(half, east) + 360.5F) % 360;
}

/// Measures bearings on a plane, and so needs a cosine only when the latitude has changed.
class Compass {
public:
    /// Towards the point that a driver looks at: far enough down the road to ignore a kink at its mouth.
    Bearing along(const Graph& graph, NodeId node) {
        const auto points = graph.points_of(graph.road_of(node));
        return graph.direction_of(node) == Direction::forward ? along(points.begin(), points.end())
                                                              : along(points.rbegin(), points.rend());
    }

private:
    static constexpr float sight = 10 / metres_per_degree * Coordinate::units_per_degree;
    static constexpr std::int32_t same_latitude = 500'000;
    static constexpr float radians_per_degree = std::numbers::pi_v<float> / 180;

    template <class Iterator>
    Bearing along(Iterator point, Iterator end) {
        move_to(*point);
        float east = 0;
        float north = 0;
        for (float left = sight; left > 0 && point + 1 != end; ++point) {
            const float step_east = static_cast<float>(units_east(point[0], point[1])) * narrowing_;
            const auto step_north = static_cast<float>(point[1].y - point[0].y);
            const float length = std::sqrt(step_east * step_east + step_north * step_north);
            const float share = length > left ? left / length : 1;
            east += step_east * share;
            north += step_north * share;
            left -= length;
        }
        return bearing_of(east, north);
    }

    void move_to(Coordinate place) {
        if (std::abs(place.y - latitude_) < same_latitude) return;
        latitude_ = place.y;
        narrowing_ = std::cos(static_cast<float>(place.lat()) * radians_per_degree);
    }

    std::int32_t latitude_ = 0;
    float narrowing_ = 1;
};

/// The roads that look open from the driver's seat. What the profile's first vehicle may use does, even if
/// this one is too large for it or shuns its toll.
Filter public_roads(const Catalog& catalog, const Vehicle& vehicle) {
    return {vehicle.banned | vehicle.flags_of(vehicle.avoids & catalog.vehicles.front().avoids), Size{}};
}

/// Describes roads as one request sees them.
class Surveyor {
public:
    Surveyor(const Graph& graph, const Catalog& catalog, const Rules& rules)
        : graph_{graph},
          wanted_{rules.ends},
          lawful_{catalog.vehicles[rules.vehicle].banned, Size{}},
          public_{public_roads(catalog, catalog.vehicles[rules.vehicle])} {}

    /// The roads at each junction of `path` in turn. Short loops let their cache misses overlap.
    std::vector<Branch> branches_along(const Path& path) {
        std::vector<Branch> branches;
        branches.reserve(4 * path.nodes.size());
        for (const NodeId to : std::span{path.nodes}.subspan(1))
            for (const NodeId exit : graph_.exits_of(graph_.start_of(to))) branches.push_back({.node = exit});
        for (Branch& branch : branches) describe(branch);
        for (Branch& branch : branches) branch.bearing = compass_.along(graph_, branch.node);
        return branches;
    }

    /// Marks those of the `branches` at the end of `from` that can be turned onto.
    void mark_turns(NodeId from, std::span<Branch> branches) const {
        for (const Turn& turn : graph_.turns_from(from)) {
            Branch& branch = *std::ranges::find(branches, graph_.original(turn.to), &Branch::node);
            const Labels labels = join(graph_.labels_of(turn), graph_.labels_of(turn.to));
            branch.entry = wanted_.permits(labels);
            branch.is_choice = branch.entry || public_.permits(labels);
        }
    }

private:
    void describe(Branch& branch) const {
        branch.way = &graph_.way_of(branch.node);
        branch.has_traffic_in = carries_traffic(reversed(branch.node));
        branch.has_traffic_out = carries_traffic(branch.node);
        const auto points = graph_.points_of(graph_.road_of(branch.node));
        __builtin_prefetch(graph_.direction_of(branch.node) == Direction::forward ? &points.front()
                                                                                  : &points.back());
        __builtin_prefetch(branch.way);
    }

    bool carries_traffic(NodeId node) const {
        return graph_[node].cost.is_finite() && lawful_.permits(graph_.labels_of(node));
    }

    const Graph& graph_;
    Filter wanted_;
    Filter lawful_;
    Filter public_;
    Compass compass_;
};

/// The bearing of the street that `branch` belongs to: half-way to its other carriageway, if that is here.
int street_bearing(const Branch& branch, const Crossing& crossing) {
    constexpr int widest_split = 70;
    if (branch.has_traffic_in == branch.has_traffic_out || branch.way->name == TextId{} ||
        branch.way->circle != Circle::no)
        return branch.bearing;
    for (const Branch& other : crossing.branches) {
        const int split = angle_between(branch.bearing, other.bearing);
        const bool is_twin = other.has_traffic_in == branch.has_traffic_out &&
                             other.has_traffic_out == branch.has_traffic_in &&
                             other.way->name == branch.way->name && std::abs(split) < widest_split;
        const bool is_way_back = &branch == crossing.in ? &other == crossing.out : &other == crossing.in;
        if (is_twin && !is_way_back) return (branch.bearing + split / 2 + 360) % 360;
    }
    return branch.bearing;
}

TravelMode mode_of(const Graph& graph, NodeId node) {
    return graph.way_of(node).mode[index(graph.direction_of(node))];
}

void measure_angles(std::span<Branch> branches, const Crossing& crossing) {
    const Bearing heading = reverse_of(street_bearing(*crossing.in, crossing));
    for (Branch& branch : branches) branch.angle = angle_between(heading, street_bearing(branch, crossing));
}

}  // namespace

Survey::Survey(const Query& query, const Path& path, std::vector<Coordinate>& line) {
    const Graph& graph = query.graph();
    Surveyor surveyor{graph, query.engine.catalog(), query.rules};
    branches_ = surveyor.branches_along(path);
    crossings_.reserve(path.nodes.size() - 1);
    line.reserve(8 * path.nodes.size());

    std::span<Branch> unused{branches_};
    const Costing costing{graph, query.penalties};
    Cost cost;
    const auto travel = [&](std::size_t at) {
        const NodePart part = part_of(graph, path, at);
        cost = cost + costing.of(part.node, part.from, part.to);
        append_coordinates(graph, part, line);
    };
    travel(0);
    for (std::size_t at = 1; at < path.nodes.size(); ++at) {
        const NodeId from = path.nodes[at - 1];
        const NodeId to = path.nodes[at];
        const auto branches = unused.first(graph.exits_of(graph.start_of(to)).size());
        unused = unused.subspan(branches.size());
        std::ranges::sort(branches, {}, &Branch::bearing);
        surveyor.mark_turns(from, branches);

        const auto branch_of = [&](NodeId node) {
            return &*std::ranges::find(branches, node, &Branch::node);
        };
        cost = cost + costing.of(*graph.turn_between(from, to));
        crossings_.push_back({static_cast<std::uint32_t>(line.size() - 1), cost, branches,
                              branch_of(reversed(graph.original(from))), branch_of(graph.original(to)),
                              mode_of(graph, from), mode_of(graph, to)});
        measure_angles(branches, crossings_.back());
        travel(at);
    }
}

}  // namespace sidestep
