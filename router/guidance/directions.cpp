#include "router/guidance/directions.hpp"

#include <algorithm>
#include <cmath>

#include "router/guidance/instruction.hpp"

namespace sidestep {
namespace {

/// A waypoint this near a junction counts as on it, so the turn there is left out of the directions.
constexpr Length junction_radius = 1'00;

/// The intersections of a path of `length`, without those that lie at its waypoints.
std::span<const IntersectionView> passed_intersections(const PathIntersections& intersections,
                                                       Length length) {
    auto views = intersections.views();
    while (!views.empty() && views.front().cost.length < junction_radius) views = views.subspan(1);
    while (!views.empty() && length - views.back().cost.length < junction_radius)
        views = views.first(views.size() - 1);
    return views;
}

/// The bearing at one end of a leg, towards the first point that is a metre away to the nearest centimetre.
Bearing leg_end_bearing(const DirectedLine<std::span<const Coordinate>>& line) {
    constexpr double min_metres = 0.995;
    return std::lround(start_bearing(line, min_metres).value_or(0)) % 360;
}

/// The side of the road on which a waypoint's requested location lies, for a traveller who faces `heading`.
Modifier side_of_stop(const Waypoint& waypoint, Bearing heading) {
    constexpr double on_the_road = 5;
    constexpr double out_of_sight = 300;
    if (waypoint.metres < on_the_road || waypoint.metres > out_of_sight) return Modifier::absent;
    const double angle = turn_angle(heading, bearing(waypoint.location, waypoint.stop.location));
    if (std::abs(angle) <= 45) return Modifier::straight;
    return angle < 0 ? Modifier::left : Modifier::right;
}

/// The contents of `Directions::summary`.
std::vector<std::string_view> summary_of(std::span<const Step> steps) {
    struct Street {
        std::string_view sign;
        Duration duration;
    };
    std::vector<Street> streets;
    for (const Step& step : steps) {
        const std::string_view sign = step.name.empty() ? step.ref : step.name;
        if (sign.empty()) continue;
        if (const auto known = std::ranges::find(streets, sign, &Street::sign); known != streets.end())
            known->duration += step.cost.duration;
        else
            streets.push_back({sign, step.cost.duration});
    }
    while (streets.size() > 2) streets.erase(std::ranges::min_element(streets, {}, &Street::duration));
    std::vector<std::string_view> signs(streets.size());
    std::ranges::transform(streets, signs.begin(), &Street::sign);
    return signs;
}

/// Turns instructions into steps, with their names, costs, geometry and intersections.
class StepBuilder {
public:
    StepBuilder(const Graph& graph, Directions& directions) : graph_{graph}, directions_{directions} {}

    void depart(NodeId node, const Waypoint& waypoint) {
        const auto& line = directions_.points;
        const Bearing heading = leg_end_bearing(forwards(line));
        begin_step({ManeuverType::depart, side_of_stop(waypoint, heading), line.front(), 0, heading}, node, 0,
                   {});
        add_end({.location = line.front(), .out = 0, .flags = graph_.labels_of(node).flags()}, heading);
    }

    void follow(const Instruction& instruction) {
        const IntersectionView& view = *instruction.first;
        Step& step = begin_step({instruction.type, instruction.modifier, directions_.points[view.point],
                                 view.heading(), view.out->bearing, instruction.exit},
                                instruction.last->out->node, view.point, view.cost);
        if (instruction.type == ManeuverType::rotary) {
            step.rotary_name = graph_[view.out->way->name];
            step.rotary_pronunciation = graph_[view.out->way->pronunciation];
        }
        add_intersection(view);
    }

    void pass(const IntersectionView& view) {
        if (view.has_side_roads() || flags_after(view) != directions_.intersections.back().flags)
            add_intersection(view);
    }

    void arrive(NodeId node, const Waypoint& waypoint, Cost cost) {
        auto& line = directions_.points;
        const Bearing back = leg_end_bearing(backwards(line));
        const Maneuver maneuver{ManeuverType::arrive, side_of_stop(waypoint, reverse_of(back)), line.back(),
                                reverse_of(back), 0};
        Step& step = begin_step(maneuver, node, line.size() - 1, cost);
        step.destinations = step.exits = {};
        step.point_count = 2;
        line.push_back(maneuver.location);
        add_end({.location = maneuver.location, .in = 0}, back);
    }

private:
    Step& begin_step(const Maneuver& maneuver, NodeId node, std::uint32_t point, Cost cost) {
        if (!directions_.steps.empty()) {
            Step& last = directions_.steps.back();
            last.point_count = point - last.first_point + 1;
            last.cost = {cost.weight - cost_.weight, cost.duration - cost_.duration,
                         cost.length - cost_.length};
        }
        cost_ = cost;
        const Way& way = graph_.way_of(node);
        const std::size_t direction = index(graph_.direction_of(node));
        directions_.steps.push_back(
            {.maneuver = maneuver,
             .name = graph_[way.name],
             .ref = graph_[way.ref],
             .pronunciation = graph_[way.pronunciation],
             .destinations = graph_[way.destinations[direction]],
             .exits = graph_[way.exits],
             .mode = way.mode[direction],
             .drives_on_left = way.drives_on_left,
             .first_point = point,
             .first_intersection = static_cast<std::uint32_t>(directions_.intersections.size())});
        return directions_.steps.back();
    }

    Flags flags_after(const IntersectionView& view) const { return graph_.labels_of(view.out->node).flags(); }

    void add_intersection(const IntersectionView& view) {
        begin_intersection({.location = directions_.points[view.point],
                            .in = static_cast<std::int32_t>(view.in - view.roads.data()),
                            .out = static_cast<std::int32_t>(view.out - view.roads.data()),
                            .flags = flags_after(view)},
                           view.roads.size());
        for (const ConnectedRoad& road : view.roads) directions_.arms.push_back({road.bearing, road.entry});
    }

    void add_end(const Intersection& intersection, Bearing bearing) {
        begin_intersection(intersection, 1);
        directions_.arms.push_back({bearing, true});
    }

    void begin_intersection(Intersection intersection, std::size_t arm_count) {
        intersection.first_arm = directions_.arms.size();
        intersection.arm_count = arm_count;
        directions_.intersections.push_back(intersection);
        ++directions_.steps.back().intersection_count;
    }

    const Graph& graph_;
    Directions& directions_;
    /// The cost of the path up to the start of the last step.
    Cost cost_;
};

}  // namespace

Directions find_directions(const Query& query, const Path& path, const Waypoint& from, const Waypoint& to) {
    Directions directions;
    const PathIntersections intersections{query, path, directions.points};
    if (directions.points.size() == 1) directions.points.resize(2, from.location);
    directions.points.front() = from.location;
    directions.points.back() = to.location;

    const auto views = passed_intersections(intersections, path.cost.length);
    const std::vector<Instruction> instructions = find_instructions(query.graph(), views);
    directions.steps.reserve(instructions.size() + 2);
    directions.intersections.reserve(views.size() + 2);
    directions.arms.reserve(4 * views.size() + 2);

    const std::size_t first_node = views.data() - intersections.views().data();
    StepBuilder steps{query.graph(), directions};
    steps.depart(path.nodes[first_node], from);
    auto instruction = instructions.begin();
    for (const IntersectionView& view : views) {
        if (instruction != instructions.end() && instruction->first == &view)
            steps.follow(*instruction++);
        else
            steps.pass(view);
    }
    steps.arrive(path.nodes[first_node + views.size()], to, path.cost);
    directions.summary = summary_of(directions.steps);
    return directions;
}

}  // namespace sidestep
