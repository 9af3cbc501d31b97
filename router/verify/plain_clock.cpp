#include "router/verify/plain_clock.hpp"

#include <algorithm>

#include "router/search/model/segments.hpp"
#include "router/search/time/clock.hpp"

namespace sidestep {

PlainClock::PlainClock(const Catalog& catalog, const Graph& graph, const PlainRules& untimed, TravelTime time)
    : catalog_{catalog}, graph_{graph}, untimed_{untimed}, time_{time} {
    for (const std::string& condition : catalog.conditions) schedules_.push_back(Schedule::parse(condition));
}

auto PlainClock::locally(NodeId node, std::uint64_t elapsed, const auto& visit) const {
    const std::chrono::milliseconds passed{elapsed * 1000 / catalog_.ticks_per_second};
    const UtcTime then = time_.is_arrival ? time_.moment - passed : time_.moment + passed;
    const RoadId road = graph_.road_of(node);
    const Coordinate place = graph_.points_of(road).front();
    const TimeZone::Period period = time_zone_of(graph_, road, place).period_at(then);
    const Country country = graph_.site_of(road).countries[0];
    return visit(Occasion{period.to_local(then), country.code(), place, period.offset});
}

std::vector<TimedCase> PlainClock::possible_cases(TimetableId timetable, NodeId node,
                                                  std::uint64_t elapsed) const {
    return locally(node, elapsed, [&](const Occasion& occasion) {
        std::vector<TimedCase> possible;
        for (const TimedCase& timed : graph_[timetable]) {
            bool is_possible = true;
            for (std::size_t at = 0; at < timed.condition_count; ++at) {
                const auto& schedule = schedules_[timed.conditions[at]];
                const Truth holds = schedule ? schedule->holds_at(occasion) : Truth::maybe;
                if (holds == ((timed.holding & 1U << at) != 0 ? Truth::no : Truth::yes)) is_possible = false;
            }
            if (is_possible) possible.push_back(timed);
        }
        return possible;
    });
}

PlainRules::Use PlainClock::use_at(TimetableId timetable, NodeId node, std::uint64_t elapsed) const {
    PlainRules::Use use = PlainRules::Use::anywhere;
    for (const TimedCase& timed : possible_cases(timetable, node, elapsed))
        use = std::max(use, untimed_.use_of(timed.labels));
    return use;
}

Cost PlainClock::under_timed_limit(NodeId node, Cost cost, std::uint64_t elapsed) const {
    if (!graph_.labels_of(node).flags().intersects(catalog_.timed_speed_flag) || cost.duration == 0)
        return cost;
    std::optional<std::uint32_t> pace;
    for (const TimedCase& timed : possible_cases(graph_.timetable_of(node), node, elapsed))
        if (timed.pace != none<PaceId>)
            pace = std::max(pace.value_or(0), graph_.metric_paces[index(timed.pace)].duration);
    const std::uint32_t usual = graph_.metric_paces[index(graph_.node_paces[index(node)])].duration;
    const Cost before = cost;
    if (pace > usual) {
        cost.duration = std::max(cost.duration, Pace{*pace, *pace}.over(cost.length).duration);
        if (!graph_.minimises_distance)
            cost.weight = whole_ticks(1.0 * before.weight * cost.duration / before.duration);
    } else if (pace > 0U && !has_traffic(graph_, node)) {
        cost.duration = whole_ticks(1.0 * cost.duration * *pace / usual);
    }
    return cost;
}

Cost PlainClock::at_hourly_pace(NodeId node, Cost cost, std::uint64_t elapsed) const {
    const Way& way = graph_.way_of(node);
    if (graph_.hourly_paces == nullptr || !way.is_startpoint || has_traffic(graph_, node)) return cost;
    const std::size_t hour =
        locally(node, elapsed, [](const Occasion& at) { return HourlyPaces::hour_of_week(at.time); });
    const auto& factors = graph_.hourly_paces->factors[HourlyPaces::is_fast(way.road_class) ? 1 : 0];
    cost.duration = whole_ticks(1.0 * cost.duration * factors[hour] / HourlyPaces::usual);
    return cost;
}

PlainClock::Passage PlainClock::along(NodeId node, Cost usual, std::uint64_t elapsed) const {
    if (!usual.is_finite() || usual.length == 0) return {usual};
    Passage passage{at_hourly_pace(node, under_timed_limit(node, usual, elapsed), elapsed)};
    if (untimed_.use_of(node) == PlainRules::Use::anywhere ||
        !graph_.labels_of(node).flags().intersects(catalog_.timed_flags))
        return passage;
    const TimetableId timetable = graph_.timetable_of(node);
    passage.use = use_at(timetable, node, elapsed + passage.cost.duration);
    for (std::uint64_t passed = 0; passed < passage.cost.duration;
         passed += std::uint64_t{15} * 60 * catalog_.ticks_per_second)
        passage.use = std::max(passage.use, use_at(timetable, node, elapsed + passed));
    return passage;
}

PlainClock::Passage PlainClock::across(NodeId from, Turn turn, Cost usual, std::uint64_t elapsed) const {
    const Cost cost = at_hourly_pace(from, usual, elapsed);
    if (untimed_.use_of(turn) == PlainRules::Use::anywhere ||
        !graph_.labels_of(turn).flags().intersects(catalog_.timed_flags))
        return {cost};
    const TimetableId timetable = graph_.turn_timetables[index(turn.cost)];
    return {cost,
            std::max(use_at(timetable, from, elapsed), use_at(timetable, from, elapsed + cost.duration))};
}

}  // namespace sidestep
