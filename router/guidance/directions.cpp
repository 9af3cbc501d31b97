#include "router/guidance/directions.hpp"

#include <algorithm>
#include <cmath>

#include "router/guidance/instruction.hpp"
#include "router/guidance/lanes.hpp"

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

    void depart(NodeId node, const Waypoint& waypoint, std::span<const Coordinate> line) {
        auto& points = directions_.points;
        const Bearing heading = leg_end_bearing(forwards(line));
        Maneuver maneuver{ManeuverType::depart, side_of_stop(waypoint, heading), line.front(), 0, heading};
        if (!directions_.steps.empty()) turn_at_waypoint(node, maneuver);
        first_point_ = points.size();
        points.insert(points.end(), line.begin(), line.end());
        begin_step(maneuver, node, 0, {});
        add_end({.location = line.front(), .out = 0, .flags = graph_.labels_of(node).flags()}, heading);
    }

    void follow(const Instruction& instruction, std::span<const Lane> lanes) {
        const IntersectionView& view = *instruction.first;
        Step& step = begin_step({instruction.type, instruction.modifier, location_of(view), view.heading(),
                                 view.out->bearing, instruction.exit},
                                instruction.last->out->node, view.point, view.cost);
        if (instruction.type == ManeuverType::rotary) {
            step.rotary_name = graph_[view.out->way->name];
            step.rotary_pronunciation = graph_[view.out->way->pronunciation];
        }
        add_intersection(view, lanes);
    }

    void pass(const IntersectionView& view, std::span<const Lane> lanes) {
        if (view.has_side_roads() || flags_after(view) != directions_.intersections.back().flags)
            add_intersection(view, lanes);
    }

    void arrive(NodeId node, const Waypoint& waypoint, Cost cost) {
        const auto line = std::span{directions_.points}.subspan(first_point_);
        const Bearing back = leg_end_bearing(backwards(line));
        const Maneuver maneuver{ManeuverType::arrive, side_of_stop(waypoint, reverse_of(back)), line.back(),
                                reverse_of(back), 0};
        Step& step = begin_step(maneuver, node, line.size() - 1, cost);
        step.destinations = step.exits = {};
        step.point_count = 2;
        directions_.points.push_back(maneuver.location);
        add_end({.location = maneuver.location, .in = 0}, back);
    }

private:
    /// Merges the arrival that came last and a departure into one turn.
    void turn_at_waypoint(NodeId node, Maneuver& departure) {
        const Step& arrival = directions_.steps.back();
        departure.bearing_before = arrival.maneuver.bearing_before;
        const int angle = angle_between(departure.bearing_before, departure.bearing_after);
        departure.modifier = std::abs(angle) > u_turn_angle ? Modifier::uturn : modifier_for(angle);
        departure.type =
            arrival.name == graph_[graph_.way_of(node).name] ? ManeuverType::stay : ManeuverType::turn;
        directions_.steps.pop_back();
    }

    Coordinate location_of(const IntersectionView& view) const {
        return directions_.points[first_point_ + view.point];
    }

    /// `point` counts from the start of the path. A step that begins there follows one that is complete.
    Step& begin_step(const Maneuver& maneuver, NodeId node, std::uint32_t point, Cost cost) {
        if (point > 0) {
            Step& last = directions_.steps.back();
            last.point_count = first_point_ + point - last.first_point + 1;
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
             .first_point = first_point_ + point,
             .first_intersection = static_cast<std::uint32_t>(directions_.intersections.size())});
        return directions_.steps.back();
    }

    Flags flags_after(const IntersectionView& view) const { return graph_.labels_of(view.out->node).flags(); }

    void add_intersection(const IntersectionView& view, std::span<const Lane> lanes) {
        begin_intersection({.location = location_of(view),
                            .in = static_cast<std::int32_t>(view.in - view.roads.data()),
                            .out = static_cast<std::int32_t>(view.out - view.roads.data()),
                            .flags = flags_after(view),
                            .first_lane = static_cast<std::uint32_t>(directions_.lanes.size()),
                            .lane_count = static_cast<std::uint32_t>(lanes.size())},
                           view.roads.size());
        directions_.lanes.insert(directions_.lanes.end(), lanes.begin(), lanes.end());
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
    /// Where the path begins in `Directions::points`.
    std::uint32_t first_point_ = 0;
};

void add_path(const Query& query, const Path& path, const Waypoint& from, const Waypoint& to,
              Directions& directions) {
    std::vector<Coordinate> line;
    const PathIntersections intersections{query, path, line};
    if (line.size() == 1) line.resize(2);
    line.front() = from.location;
    line.back() = to.location;

    const auto views = passed_intersections(intersections, path.cost.length);
    const std::vector<Instruction> instructions = find_instructions(query.graph(), views);
    if (directions.steps.empty()) {
        directions.points.reserve(line.size() + 1);
        directions.steps.reserve(instructions.size() + 2);
        directions.intersections.reserve(views.size() + 2);
        directions.arms.reserve(4 * views.size() + 2);
    }

    const std::size_t first_node = views.data() - intersections.views().data();
    StepBuilder steps{query.graph(), directions};
    steps.depart(path.nodes[first_node], from, line);
    auto instruction = instructions.begin();
    const IntersectionView* last_signed = nullptr;
    for (std::size_t at = 0; at < views.size(); ++at) {
        const Instruction* next = instruction != instructions.end() ? &*instruction : nullptr;
        last_signed = views[at].signs.turn_lanes != TextId{} ? &views[at] : last_signed;
        std::vector<Lane> lanes;
        if (last_signed != nullptr && gap_between(last_signed, &views[at]) <= arrow_reach)
            lanes = find_lanes(query.graph(), views, at, next);
        if (next != nullptr && next->first == &views[at])
            steps.follow(*instruction++, lanes);
        else
            steps.pass(views[at], lanes);
    }
    steps.arrive(path.nodes[first_node + views.size()], to, path.cost);
}

}  // namespace

Directions find_directions(const Query& query, std::span<const Path> paths,
                           std::span<const Waypoint> waypoints) {
    Directions directions;
    for (std::size_t at = 0; at < paths.size(); ++at)
        add_path(query, paths[at], waypoints[at], waypoints[at + 1], directions);
    directions.summary = summary_of(directions.steps);
    return directions;
}

}  // namespace sidestep
