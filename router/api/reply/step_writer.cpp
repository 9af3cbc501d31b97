#include <algorithm>
#include <array>
#include <cmath>

#include "core/util/strings.hpp"
#include "router/api/reply/leg_writers.hpp"
#include "router/api/reply/line.hpp"
#include "router/guidance/directions.hpp"
#include "router/guidance/instruction.hpp"
#include "router/search/model/costing.hpp"
#include "router/search/model/segments.hpp"

namespace sidestep {
namespace {

/// The `timed_costs` of a path, also where the time changed none.
std::vector<Cost> costs_along(const Query& query, const Path& path) {
    if (!path.timed_costs.empty()) return path.timed_costs;
    const Costing costing{query.graph(), query.penalties};
    std::vector<Cost> costs;
    for (std::size_t at = 0; at < path.nodes.size(); ++at) {
        const NodePart part = part_of(query.graph(), path, at);
        if (at > 0)
            costs.push_back(
                costing.of(query.graph().turn_between(path.nodes[at - 1], part.node).value_or(Turn{})));
        costs.push_back(costing.of(part.node, part.from, part.to));
    }
    return costs;
}

/// Appends `next` to `path` if it begins at the position where `path` ends. After turning round it does not.
bool try_to_join(const Query& query, Path& path, const Path& next) {
    if (path.nodes.back() != next.nodes.front() || path.end_offset != next.start_offset) return false;
    if (!path.timed_costs.empty() || !next.timed_costs.empty()) {
        if (path.timed_costs.empty()) path.timed_costs = costs_along(query, path);
        const std::vector<Cost> further = costs_along(query, next);
        path.timed_costs.back() = path.timed_costs.back() + further.front();
        path.timed_costs.insert(path.timed_costs.end(), further.begin() + 1, further.end());
    }
    path.nodes.insert(path.nodes.end(), next.nodes.begin() + 1, next.nodes.end());
    path.end_offset = next.end_offset;
    path.cost = path.cost + next.cost;
    path.labels = join(path.labels, next.labels);
    return true;
}

/// Merges the arrival that ends `before` and the departure that begins `after` into one turn.
void turn_at_waypoint(Directions& before, Directions& after) {
    constexpr int u_turn_angle = 150;
    Maneuver& maneuver = after.steps.front().maneuver;
    maneuver.bearing_before = before.steps.back().maneuver.bearing_before;
    const int angle = angle_between(maneuver.bearing_before, maneuver.bearing_after);
    maneuver.modifier = std::abs(angle) > u_turn_angle ? Modifier::uturn : modifier_for(angle);
    maneuver.type =
        before.steps.back().name == after.steps.front().name ? ManeuverType::stay : ManeuverType::turn;
    before.steps.pop_back();
}

/// Finds the directions for each run of the leg's paths that can be joined into one.
std::vector<Directions> directions_along(const Query& query, const Leg& leg) {
    std::vector<Directions> runs;
    for (std::size_t first = 0, end = 1; first < leg.paths.size(); first = end++) {
        Path path = leg.paths[first];
        while (end < leg.paths.size() && try_to_join(query, path, leg.paths[end])) ++end;
        runs.push_back(find_directions(query, path, leg.waypoints[first], leg.waypoints[end]));
        if (first > 0) turn_at_waypoint(runs[runs.size() - 2], runs.back());
    }
    return runs;
}

class StepWriter {
public:
    StepWriter(JsonWriter& json, const Query& query, LineFormat lines)
        : json_{json}, query_{query}, catalog_{query.catalog()}, lines_{lines} {
        const Vehicle& vehicle = catalog_.vehicles[query.rules.vehicle];
        for (std::size_t label = 0; label < catalog_.labels.size(); ++label) {
            const LabelName& known = catalog_.labels[label];
            for (Class& road_class : classes_)
                if (road_class.name == (known.open_at_ends ? "restricted" : std::string_view{known.name}))
                    road_class.flags |= vehicle.label_flags[label];
        }
        for (const Class& road_class : classes_) any_class_ |= road_class.flags;
    }

    void step_fields(const Directions& directions, const Step& step) {
        write_line(json_.key("geometry"), directions.line_of(step), lines_);
        json_.key("maneuver").object([&] { maneuver_fields(step.maneuver); });
        optional_field("ref", step.ref);
        optional_field("pronunciation", step.pronunciation);
        optional_field("destinations", step.destinations);
        optional_field("exits", step.exits);
        optional_field("rotary_name", step.rotary_name);
        optional_field("rotary_pronunciation", step.rotary_pronunciation);
        json_.key("mode").text(mode_name(catalog_, step.mode));
        json_.key("driving_side").text(step.drives_on_left ? "left" : "right");
        json_.key("name").text(step.name);
        json_.key("intersections").array(directions.intersections_of(step), [&](const Intersection& passed) {
            json_.object([&] { intersection_fields(passed, directions.arms_of(passed)); });
        });
        TotalCost cost;
        cost.add(step.cost);
        write_cost_fields(json_, query_, cost);
    }

private:
    /// One of the kinds of road that OSRM's clients know.
    struct Class {
        std::string_view name;
        Flags flags;
    };

    void optional_field(std::string_view name, std::string_view value) {
        if (!value.empty()) json_.key(name).text(value);
    }

    void maneuver_fields(const Maneuver& maneuver) {
        if (maneuver.exit != 0) json_.key("exit").integer(maneuver.exit);
        json_.key("bearing_after").integer(maneuver.bearing_after);
        json_.key("bearing_before").integer(maneuver.bearing_before);
        json_.key("location").coordinate(maneuver.location);
        if (maneuver.modifier != Modifier::absent) json_.key("modifier").text(name_of(maneuver.modifier));
        json_.key("type").text(name_of(maneuver.type));
    }

    void intersection_fields(const Intersection& intersection, std::span<const Arm> arms) {
        if (intersection.flags.intersects(any_class_))
            json_.key("classes").array(classes_, [&](const Class& road_class) {
                if (intersection.flags.intersects(road_class.flags)) json_.text(road_class.name);
            });
        if (intersection.out != Intersection::no_arm) json_.key("out").integer(intersection.out);
        if (intersection.in != Intersection::no_arm) json_.key("in").integer(intersection.in);
        json_.key("entry").array(arms, [&](Arm arm) { json_.boolean(arm.entry); });
        json_.key("bearings").array(arms, [&](Arm arm) { json_.integer(arm.bearing); });
        json_.key("location").coordinate(intersection.location);
    }

    JsonWriter& json_;
    const Query& query_;
    const Catalog& catalog_;
    LineFormat lines_;
    std::array<Class, 5> classes_{{{"toll"}, {"motorway"}, {"ferry"}, {"restricted"}, {"tunnel"}}};
    Flags any_class_;
};

}  // namespace

void write_step_fields(JsonWriter& json, const Query& query, const Leg& leg, LineFormat lines) {
    constexpr std::size_t names_in_summary = 2;
    StepWriter writer{json, query, lines};
    std::vector<std::string_view> summary;
    json.key("steps").array(directions_along(query, leg), [&](const Directions& directions) {
        for (const Step& step : directions.steps) json.object([&] { writer.step_fields(directions, step); });
        for (const std::string_view name : directions.summary)
            if (summary.size() < names_in_summary && std::ranges::count(summary, name) == 0)
                summary.push_back(name);
    });
    json.key("summary").text(text::listed(summary));
}

}  // namespace sidestep
