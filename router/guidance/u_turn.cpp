#include "router/guidance/instruction.hpp"
#include "router/guidance/streets.hpp"

namespace sidestep {
namespace {

constexpr Length max_crossover = 60'00;
constexpr Length max_crossover_by_link = 120'00;
/// Within a crossing of dual carriageways, the short pieces may bear the other street's name.
constexpr Length max_crossing_width = 50'00;

bool is_carriageway(const ConnectedRoad& road) {
    return road.has_traffic_in != road.has_traffic_out && !road.way->is_link && !is_roundabout(*road.way);
}

/// Whether the path was on the street of `way` at `views[first]`, or just before.
bool came_along(const Graph& graph, std::span<const IntersectionView> views, std::size_t first,
                const Way& way) {
    const Way& last = *views[first].in->way;
    if (!has_name_or_ref(way))
        return !has_name_or_ref(last) && last.road_class == way.road_class && !is_low_priority(way);
    for (std::size_t at = first + 1;
         at-- > 0 && gap_between(&views[at], &views[first]) <= max_crossing_width;)
        if (is_same_street(graph, *views[at].in->way, way)) return true;
    return false;
}

}  // namespace

std::optional<Instruction> find_u_turn(const Graph& graph, std::span<const IntersectionView> views,
                                       std::size_t first) {
    const IntersectionView& start = views[first];
    const bool turns_off = start.out->deviation() > straight_angle || start.out->way->is_link;
    if (!turns_off || !start.has_side_roads() || !is_carriageway(*start.in)) return std::nullopt;
    bool is_by_link = true;
    for (const IntersectionView& view : views.subspan(first)) {
        is_by_link = is_by_link && (&view == &start || view.in->way->is_link);
        if (gap_between(&start, &view) > (is_by_link ? max_crossover_by_link : max_crossover) ||
            view.changes_mode() || is_roundabout(*view.out->way))
            break;
        if (view.has_side_roads() && is_carriageway(*view.out) &&
            std::abs(angle_over(&start, &view)) > u_turn_angle &&
            came_along(graph, views, first, *view.out->way))
            return Instruction{{ManeuverType::stay, Modifier::uturn}, &start, &view};
    }
    return std::nullopt;
}

}  // namespace sidestep
