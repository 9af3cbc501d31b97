#include <algorithm>

#include "router/guidance/instruction.hpp"
#include "router/guidance/streets.hpp"

namespace sidestep {
namespace {

/// Round a circle of 15 m radius. Anything smaller is seen at a glance.
constexpr Length small_circle = 94'00;

/// A whole roundabout, of which a path sees only a part.
struct Ring {
    /// Meaningless unless it is closed.
    Length length = 0;
    bool is_closed = false;
    std::size_t junctions_with_roads = 0;
    std::size_t roads = 0;
    /// Mappers often give a roundabout the name of a street that runs through it.
    bool borrows_name = false;
};

Ring walk_round(const Graph& graph, NodeId start) {
    constexpr int most_parts = 64;
    Ring ring;
    NodeId node = start;
    for (int part = 0; part < most_parts && node != none<NodeId> && !ring.is_closed; ++part) {
        ring.length += graph[node].cost.length;
        const NodeId back = reversed(node);
        const std::size_t roads_before = ring.roads;
        node = none<NodeId>;
        for (const NodeId exit : graph.exits_of(graph.start_of(back))) {
            const Way& way = graph.way_of(exit);
            if (!is_circle(way)) {
                ++ring.roads;
                ring.borrows_name |= way.name == graph.way_of(start).name;
            } else if (exit != back && graph[exit].cost.is_finite()) {
                node = exit;
            }
        }
        ring.junctions_with_roads += ring.roads > roads_before;
        ring.is_closed = node == start;
    }
    return ring;
}

ManeuverType type_of_circle(const Graph& graph, const Branch& branch) {
    const Ring ring = walk_round(graph, branch.has_traffic_out ? branch.node : reversed(branch.node));
    const bool is_small = ring.is_closed && ring.length <= small_circle;
    if (is_small && ring.roads == 4 && ring.junctions_with_roads == 4) return ManeuverType::roundabout_turn;
    const bool has_own_name = branch.way->name != TextId{} && !ring.borrows_name;
    return has_own_name && (!is_small || branch.way->circle == Circle::rotary) ? ManeuverType::rotary
                                                                               : ManeuverType::roundabout;
}

bool offers_exit(const Crossing& crossing) {
    // An exit can share its junction with the entry. One that points back the way we came is not passed.
    const bool is_entry = !is_circle(*crossing.in->way);
    return crossing.any_other([&](const Branch& other) {
        const bool is_driveway = is_byway(*other.way) && !is_byway(*crossing.out->way);
        return other.is_choice && !is_circle(*other.way) && !is_driveway &&
               (!is_entry || other.deviation() <= sharp_angle);
    });
}

/// The turn that exit `number` is at a regular crossroads.
Modifier regular_turn(std::uint32_t number, bool drives_on_left) {
    if (number == 0 || number > 3) return Modifier::absent;
    return modifier_for((drives_on_left ? 90 : -90) * (static_cast<int>(number) - 2));
}

}  // namespace

std::vector<Cue> judge_roundabout(const Graph& graph, std::span<const Crossing> crossings) {
    const Crossing& entry = crossings.front();
    const Crossing& exit = crossings.back();
    const bool enters = !is_circle(*entry.in->way);
    const bool leaves = !is_circle(*exit.out->way);
    const auto passed = std::count_if(crossings.begin(), crossings.end() - leaves, offers_exit);
    const auto number = static_cast<std::uint32_t>(leaves ? passed + 1 : 0);

    const ManeuverType type = type_of_circle(graph, enters ? *entry.out : *entry.in);
    const Modifier across = modifier_for(angle_between(entry.heading(), exit.out->bearing));
    if (enters && type == ManeuverType::roundabout_turn &&
        across == regular_turn(number, entry.out->way->drives_on_left))
        return {{{type, across, number}, &entry, &exit}};

    const bool is_rotary = type == ManeuverType::rotary;
    std::vector<Cue> cues;
    if (enters)
        cues.push_back({{is_rotary ? type : ManeuverType::roundabout, modifier_for(entry.out->angle), number},
                        &entry,
                        &exit});
    if (leaves)
        cues.push_back({{is_rotary ? ManeuverType::exit_rotary : ManeuverType::exit_roundabout,
                         modifier_for(exit.out->angle), number},
                        &exit,
                        &exit});
    return cues;
}

}  // namespace sidestep
