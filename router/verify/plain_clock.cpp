#include "router/verify/plain_clock.hpp"

#include <algorithm>

#include "dataset/graph/road_time_zone.hpp"

namespace sidestep {

PlainClock::PlainClock(const Catalog& catalog, const Graph& graph, const PlainRules& untimed, TravelTime time)
    : catalog_{catalog}, graph_{graph}, untimed_{untimed}, time_{time} {
    for (const std::string& condition : catalog.conditions) schedules_.push_back(Schedule::parse(condition));
}

UtcTime PlainClock::time_at(std::uint64_t elapsed) const {
    const std::chrono::milliseconds passed{elapsed / 1000 * 1000 / catalog_.ticks_per_second};
    return time_.is_arrival ? time_.moment - passed : time_.moment + passed;
}

UtcTime PlainClock::instant_after(std::uint64_t elapsed) const {
    const std::chrono::milliseconds passed{elapsed / catalog_.ticks_per_second};
    return time_.is_arrival ? time_.moment - passed - std::chrono::milliseconds{1} : time_.moment + passed;
}

std::uint64_t PlainClock::next_full(std::chrono::milliseconds period, std::uint64_t elapsed) const {
    const std::int64_t into = (instant_after(elapsed).time_since_epoch() % period).count();
    return (elapsed / catalog_.ticks_per_second + (time_.is_arrival ? into + 1 : period.count() - into)) *
           catalog_.ticks_per_second;
}

auto PlainClock::locally(NodeId node, UtcTime then, const auto& visit) const {
    const RoadId road = graph_.road_of(node);
    const Coordinate place = graph_.points_of(road).front();
    const TimeZone::Period period = time_zone_of(graph_, road, place).period_at(then);
    const Country country = graph_.site_of(road).countries[0];
    return visit(LocalMoment{period.to_local(then), country.code(), place, period.offset});
}

std::vector<TimedCase> PlainClock::possible_cases(TimetableId timetable, NodeId node, UtcTime time) const {
    return locally(node, time, [&](const LocalMoment& moment) {
        std::vector<TimedCase> possible;
        for (const TimedCase& timed : graph_[timetable]) {
            bool is_possible = true;
            for (std::size_t at = 0; at < timed.condition_count; ++at) {
                const auto& schedule = schedules_[timed.conditions[at]];
                const Truth holds = schedule ? schedule->holds_at(moment) : Truth::maybe;
                if (holds == ((timed.holding & 1U << at) != 0 ? Truth::no : Truth::yes)) is_possible = false;
            }
            if (is_possible) possible.push_back(timed);
        }
        return possible;
    });
}

PlainRules::Use PlainClock::use_at(TimetableId timetable, NodeId node, std::uint64_t elapsed) const {
    PlainRules::Use use = PlainRules::Use::anywhere;
    for (const TimedCase& timed : possible_cases(timetable, node, time_at(elapsed)))
        use = std::max(use, untimed_.use_of(timed.labels));
    return use;
}

std::pair<Cost, std::uint64_t> PlainClock::under_timed_limit(NodeId node, Cost cost, UtcTime time) const {
    if (!graph_.labels_of(node).flags().intersects(catalog_.timed_speed_flag) || cost.duration == 0 ||
        !cost.is_finite())
        return {cost, 0};
    std::uint32_t pace = 0;
    bool is_limit = false;
    for (const TimedCase& timed : possible_cases(graph_.timetable_of(node), node, time))
        if (timed.pace != none<PaceId> && graph_.metric_paces[index(timed.pace)].duration > pace) {
            pace = graph_.metric_paces[index(timed.pace)].duration;
            is_limit = !graph_.metric_limits.empty() && graph_.metric_limits[index(timed.pace)] > 0;
        }
    const std::uint32_t usual = graph_.metric_paces[index(graph_.node_paces[index(node)])].duration;
    const Cost before = cost;
    if (pace > usual) {
        cost.duration = std::max(cost.duration, Pace{pace, pace}.over(cost.length).duration);
        if (!graph_.minimises_distance)
            cost.weight = whole_ticks(1.0 * before.weight * cost.duration / before.duration);
    } else if (pace > 0 && !graph_.has_traffic(node)) {
        cost.duration = whole_ticks(1.0 * cost.duration * pace / usual);
    }
    return {cost, is_limit && cost != before ? HourlyPaces::usual : 0};
}

std::uint64_t PlainClock::hourly_factor(NodeId node, UtcTime time) const {
    const Way& way = graph_.way_of(node);
    if (graph_.hourly_paces == nullptr || !way.is_startpoint || graph_.has_traffic(node))
        return HourlyPaces::usual;
    const auto& factors = graph_.hourly_paces->factors[HourlyPaces::is_fast(way.road_class) ? 1 : 0];
    const LocalTime local = TimeZone::numbered(pace_zone_of(graph_, graph_.road_of(node))).to_local(time);
    const std::uint32_t factor = factors[HourlyPaces::hour_of_week(local)];
    const double max_kmh =
        graph_.metric_limits.empty() ? 0 : graph_.metric_limits[index(graph_.node_paces[index(node)])];
    const Cost whole = graph_[node].cost;
    const bool could_speed =
        max_kmh > 0 && 3.6 * to_metres(whole.length) * catalog_.ticks_per_second >
                           max_kmh * (1.0 * whole.duration * std::ranges::min(factors) / HourlyPaces::usual);
    return could_speed ? std::max(factor, HourlyPaces::usual) : factor;
}

PlainClock::Progress PlainClock::drive(NodeId node, const auto& cost_at, Progress before) const {
    // The share of the way that is left at each minute is driven at that minute's pace.
    Cost cost;
    double weight = 0;
    std::uint64_t pace = 1;
    std::uint64_t now = before.elapsed;
    std::uint64_t end = now + pace;
    do {
        const auto [next, least_factor] = cost_at(instant_after(now));
        if (!next.is_finite()) return {no_way};
        const std::uint64_t next_pace =
            next.duration * std::max(hourly_factor(node, instant_after(now)), least_factor);
        weight += (1.0 * next.weight - cost.weight) * (1.0 * (end - now) / (1.0 * pace));
        end = now + static_cast<std::uint64_t>(__uint128_t{end - now} * next_pace / pace);
        cost = next;
        pace = next_pace;
        now = next_full(std::chrono::minutes{1}, now);
    } while (now < end);
    Progress after{before.cost + Cost{whole_ticks(weight), 0, cost.length}, end};
    after.cost.duration = static_cast<Duration>(end / 1000);
    return after;
}

PlainClock::Passage PlainClock::along(NodeId node, const std::function<Cost(UtcTime)>& usual,
                                      Progress before) const {
    if (!before.cost.is_finite()) return {{no_way}};
    Passage passage{drive(
        node, [&](UtcTime time) { return under_timed_limit(node, usual(time), time); }, before)};
    if (!passage.after.cost.is_finite() || passage.after.cost.length == before.cost.length ||
        !untimed_.has_timed_ban(graph_.labels_of(node)))
        return passage;
    const TimetableId timetable = graph_.timetable_of(node);
    passage.use = use_at(timetable, node, passage.after.elapsed);
    for (std::uint64_t now = before.elapsed; now < passage.after.elapsed;
         now = next_full(std::chrono::minutes{15}, now))
        passage.use = std::max(passage.use, use_at(timetable, node, now));
    return passage;
}

PlainClock::Passage PlainClock::across(NodeId from, Turn turn, Cost usual, Progress before) const {
    const Progress after = drive(
        from,
        [&](UtcTime) {
            return std::pair{usual, std::uint64_t{0}};
        },
        before);
    if (!untimed_.has_timed_ban(graph_.labels_of(turn))) return {after};
    const TimetableId timetable = graph_.turn_timetables[index(turn.cost)];
    return {after, std::max(use_at(timetable, from, before.elapsed), use_at(timetable, from, after.elapsed))};
}

}  // namespace sidestep
