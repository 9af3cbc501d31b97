#include <algorithm>

#include "router/guidance/instruction.hpp"
#include "router/guidance/streets.hpp"

namespace sidestep {
namespace {

/// The circumference of a circle of 15 m radius. A driver sees all of a smaller roundabout at a glance.
constexpr Length max_small_circumference = 94'00;

/// A whole roundabout, of which a path sees only a part.
struct Roundabout {
    /// The circumference, valid only if `is_closed`.
    Length length = 0;
    bool is_closed = false;
    std::size_t junctions_with_roads = 0;
    std::size_t roads = 0;
    /// Whether a connected road has the roundabout's name. Mappers often name one after a street through it.
    bool borrows_name = false;
};

Roundabout trace_roundabout(const Graph& graph, NodeId start) {
    constexpr int max_parts = 64;
    Roundabout roundabout;
    NodeId node = start;
    for (int part = 0; part < max_parts && node != none<NodeId> && !roundabout.is_closed; ++part) {
        roundabout.length += graph[node].cost.length;
        const NodeId back = reversed(node);
        const std::size_t roads_before = roundabout.roads;
        node = none<NodeId>;
        for (const NodeId exit : graph.exits_of(graph.start_of(back))) {
            const Way& way = graph.way_of(exit);
            if (!is_roundabout(way)) {
                ++roundabout.roads;
                roundabout.borrows_name |= way.name == graph.way_of(start).name;
            } else if (exit != back && graph[exit].cost.is_finite()) {
                node = exit;
            }
        }
        roundabout.junctions_with_roads += roundabout.roads > roads_before;
        roundabout.is_closed = node == start;
    }
    return roundabout;
}

ManeuverType roundabout_type(const Graph& graph, const ConnectedRoad& road) {
    const Roundabout roundabout =
        trace_roundabout(graph, road.has_traffic_out ? road.node : reversed(road.node));
    const bool is_small = roundabout.is_closed && roundabout.length <= max_small_circumference;
    if (is_small && roundabout.roads == 4 && roundabout.junctions_with_roads == 4)
        return ManeuverType::roundabout_turn;
    const bool has_own_name = road.way->name != TextId{} && !roundabout.borrows_name;
    return has_own_name && (!is_small || road.way->circle == Circle::rotary) ? ManeuverType::rotary
                                                                             : ManeuverType::roundabout;
}

bool offers_exit(const IntersectionView& view) {
    // An exit can share its junction with the entry. It counts as passed unless it points back along the
    // approach.
    const bool is_entry = !is_roundabout(*view.in->way);
    return view.any_other([&](const ConnectedRoad& other) {
        const bool is_driveway = is_low_priority(*other.way) && !is_low_priority(*view.out->way);
        return other.is_choice && !is_roundabout(*other.way) && !is_driveway &&
               (!is_entry || other.deviation() <= sharp_angle);
    });
}

/// The direction of exit `number` at a regular four-way roundabout.
Modifier regular_turn(std::uint32_t number, bool drives_on_left) {
    if (number == 0 || number > 3) return Modifier::absent;
    return modifier_for((drives_on_left ? 90 : -90) * (static_cast<int>(number) - 2));
}

}  // namespace

std::vector<Instruction> classify_roundabout(const Graph& graph, std::span<const IntersectionView> views) {
    const IntersectionView& entry = views.front();
    const IntersectionView& exit = views.back();
    const bool enters = !is_roundabout(*entry.in->way);
    const bool leaves = !is_roundabout(*exit.out->way);
    const auto passed = std::count_if(views.begin(), views.end() - leaves, offers_exit);
    const auto number = static_cast<std::uint32_t>(leaves ? passed + 1 : 0);

    const ManeuverType type = roundabout_type(graph, enters ? *entry.out : *entry.in);
    const Modifier across = modifier_for(angle_between(entry.heading(), exit.out->bearing));
    if (enters && type == ManeuverType::roundabout_turn &&
        across == regular_turn(number, entry.out->way->drives_on_left))
        return {{{type, across, number}, &entry, &exit}};

    const bool is_rotary = type == ManeuverType::rotary;
    std::vector<Instruction> instructions;
    if (enters)
        instructions.push_back(
            {{is_rotary ? type : ManeuverType::roundabout, modifier_for(entry.out->angle), number},
             &entry,
             &exit});
    if (leaves)
        instructions.push_back({{is_rotary ? ManeuverType::exit_rotary : ManeuverType::exit_roundabout,
                                 modifier_for(exit.out->angle), number},
                                &exit,
                                &exit});
    return instructions;
}

}  // namespace sidestep
