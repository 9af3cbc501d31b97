#include "router/guidance/directions.hpp"

#include <algorithm>
#include <cmath>

#include "router/guidance/instruction.hpp"

namespace sidestep {
namespace {

/// A stop this near a junction is at it, and the turn there is not part of the journey.
constexpr Length at_junction = 1'00;

std::span<const Crossing> passed_crossings(const Survey& survey, Length length) {
    auto crossings = survey.crossings();
    while (!crossings.empty() && crossings.front().cost.length < at_junction)
        crossings = crossings.subspan(1);
    while (!crossings.empty() && length - crossings.back().cost.length < at_junction)
        crossings = crossings.first(crossings.size() - 1);
    return crossings;
}

/// From the first point of a line to the first that is far enough off to give a direction.
template <class Iterator>
Bearing bearing_from_end(Iterator first, Iterator end) {
    const auto far = std::find_if(
        first, end - 1, [&](Coordinate point) { return length_between(*first, point) >= at_junction; });
    return std::lround(bearing(*first, *far)) % 360;
}

/// Where a stop lies, for a traveller who faces `heading`.
Modifier side_of_stop(const Waypoint& waypoint, Bearing heading) {
    constexpr double on_the_road = 5;
    constexpr double out_of_sight = 300;
    if (waypoint.metres < on_the_road || waypoint.metres > out_of_sight) return Modifier::absent;
    const double angle = turn_angle(heading, bearing(waypoint.location, waypoint.stop.location));
    if (std::abs(angle) <= 45) return Modifier::straight;
    return angle < 0 ? Modifier::left : Modifier::right;
}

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

/// Turns cues into steps, with their signs, costs, lines and intersections.
class StepBuilder {
public:
    StepBuilder(const Graph& graph, Directions& directions) : graph_{graph}, directions_{directions} {}

    void depart(NodeId node, const Waypoint& waypoint) {
        const auto& line = directions_.points;
        const Bearing heading = bearing_from_end(line.begin(), line.end());
        begin_step({ManeuverType::depart, side_of_stop(waypoint, heading), line.front(), 0, heading}, node, 0,
                   {});
        add_end({.location = line.front(), .out = 0, .flags = graph_.labels_of(node).flags()}, heading);
    }

    void follow(const Cue& cue) {
        const Crossing& crossing = *cue.first;
        Step& step = begin_step({cue.type, cue.modifier, directions_.points[crossing.point],
                                 crossing.heading(), crossing.out->bearing, cue.exit},
                                cue.last->out->node, crossing.point, crossing.cost);
        if (cue.type == ManeuverType::rotary) {
            step.rotary_name = graph_[crossing.out->way->name];
            step.rotary_pronunciation = graph_[crossing.out->way->pronunciation];
        }
        add_intersection(crossing);
    }

    void pass(const Crossing& crossing) {
        if (crossing.has_side_roads() || flags_after(crossing) != directions_.intersections.back().flags)
            add_intersection(crossing);
    }

    void arrive(NodeId node, const Waypoint& waypoint, Cost cost) {
        auto& line = directions_.points;
        const Bearing back = bearing_from_end(line.rbegin(), line.rend());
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

    Flags flags_after(const Crossing& crossing) const { return graph_.labels_of(crossing.out->node).flags(); }

    void add_intersection(const Crossing& crossing) {
        begin_intersection({.location = directions_.points[crossing.point],
                            .in = static_cast<std::int32_t>(crossing.in - crossing.branches.data()),
                            .out = static_cast<std::int32_t>(crossing.out - crossing.branches.data()),
                            .flags = flags_after(crossing)},
                           crossing.branches.size());
        for (const Branch& branch : crossing.branches)
            directions_.arms.push_back({branch.bearing, branch.entry});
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
    /// Of the path up to the last step.
    Cost cost_;
};

}  // namespace

Directions find_directions(const Query& query, const Path& path, const Waypoint& from, const Waypoint& to) {
    Directions directions;
    const Survey survey{query, path, directions.points};
    if (directions.points.size() == 1) directions.points.resize(2, from.location);
    directions.points.front() = from.location;
    directions.points.back() = to.location;

    const auto crossings = passed_crossings(survey, path.cost.length);
    const std::vector<Cue> cues = find_cues(query.graph(), crossings);
    directions.steps.reserve(cues.size() + 2);
    directions.intersections.reserve(crossings.size() + 2);
    directions.arms.reserve(4 * crossings.size() + 2);

    const std::size_t first_node = crossings.data() - survey.crossings().data();
    StepBuilder steps{query.graph(), directions};
    steps.depart(path.nodes[first_node], from);
    auto cue = cues.begin();
    for (const Crossing& crossing : crossings) {
        if (cue != cues.end() && cue->first == &crossing)
            steps.follow(*cue++);
        else
            steps.pass(crossing);
    }
    steps.arrive(path.nodes[first_node + crossings.size()], to, path.cost);
    directions.summary = summary_of(directions.steps);
    return directions;
}

}  // namespace sidestep
