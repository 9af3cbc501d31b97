#include "router/guidance/survey.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "router/search/costing.hpp"
#include "router/search/segments.hpp"

namespace sidestep {
namespace {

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
        return static_cast<int>(std::atan2(east, north) / radians_per_degree + 360.5F) % 360;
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

/// Describes the roads at one junction after another.
class Surveyor {
public:
    Surveyor(const Graph& graph, const Catalog& catalog, const Rules& rules)
        : graph_{graph},
          wanted_{rules.ends},
          lawful_{catalog.vehicles[rules.vehicle].banned, Size{}},
          public_{public_roads(catalog, catalog.vehicles[rules.vehicle])} {}

    /// Fills `branches` with the roads at the end of `from`, by rising bearing.
    void look_ahead(NodeId from, std::span<Branch> branches) {
        std::ranges::transform(graph_.exits_of(graph_.end_of(from)), branches.begin(),
                               [&](NodeId exit) { return branch_of(exit); });
        std::ranges::sort(branches, {}, &Branch::bearing);
        for (const Turn& turn : graph_.turns_from(from)) {
            Branch& branch = *std::ranges::find(branches, graph_.original(turn.to), &Branch::node);
            const Labels labels = join(graph_.labels_of(turn), graph_.labels_of(turn.to));
            branch.entry = wanted_.permits(labels);
            branch.is_choice = branch.entry || public_.permits(labels);
        }
    }

private:
    Branch branch_of(NodeId exit) {
        return {.way = &graph_.way_of(exit),
                .node = exit,
                .bearing = compass_.along(graph_, exit),
                .has_traffic_in = carries_traffic(reversed(exit)),
                .has_traffic_out = carries_traffic(exit)};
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

void measure_angles(std::span<Branch> branches, const Crossing& crossing) {
    const Bearing heading = reverse_of(street_bearing(*crossing.in, crossing));
    for (Branch& branch : branches) branch.angle = angle_between(heading, street_bearing(branch, crossing));
}

}  // namespace

Survey::Survey(const Query& query, const Path& path, std::vector<Coordinate>& line) {
    const Graph& graph = query.graph();
    const auto count_branches = [&](NodeId to) { return graph.exits_of(graph.start_of(to)).size(); };
    std::size_t branch_count = 0;
    for (const NodeId to : std::span{path.nodes}.subspan(1)) branch_count += count_branches(to);
    branches_.resize(branch_count);
    crossings_.reserve(path.nodes.size() - 1);

    Surveyor surveyor{graph, query.engine.catalog(), query.rules};
    std::span<Branch> unused{branches_};
    const Costing costing{graph, query.penalties};
    Cost cost;
    const auto travel = [&](std::size_t at) {
        const Stretch stretch = stretch_of(graph, path, at);
        cost = cost + costing.of(stretch.node, stretch.from, stretch.to);
        append_coordinates(graph, stretch, line);
    };
    travel(0);
    for (std::size_t at = 1; at < path.nodes.size(); ++at) {
        const NodeId from = path.nodes[at - 1];
        const NodeId to = path.nodes[at];
        const auto branches = unused.first(count_branches(to));
        unused = unused.subspan(branches.size());
        surveyor.look_ahead(from, branches);

        const auto branch_of = [&](NodeId node) {
            return &*std::ranges::find(branches, node, &Branch::node);
        };
        cost = cost + costing.of(*graph.turn_between(from, to));
        crossings_.push_back({static_cast<std::uint32_t>(line.size() - 1), cost, branches,
                              branch_of(reversed(graph.original(from))), branch_of(graph.original(to))});
        measure_angles(branches, crossings_.back());
        travel(at);
    }
}

}  // namespace sidestep
