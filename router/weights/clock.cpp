#include "router/weights/clock.hpp"

#include "dataset/graph/path.hpp"
#include "dataset/graph/road_time_zone.hpp"

namespace sidestep {

namespace {

Clock::Passage passage_until(Cost cost, Elapsed entry, Elapsed end) {
    const Elapsed ticks =
        std::min<Elapsed>(end / elapsed_per_tick - entry / elapsed_per_tick, unreachable - 1);
    return {{cost.weight, static_cast<Duration>(ticks), cost.length}, end};
}

/// The end of a passage whose pace changes at `now`.
Elapsed rescaled(Elapsed now, Elapsed end, Elapsed old_pace, Elapsed new_pace) {
    return now + static_cast<Elapsed>(__uint128_t{end - now} * new_pace / old_pace);
}

/// The first closed segment that `part` touches. It stops a centimetre short, so that a path can end beside
/// it.
std::optional<Penalties::Closure> first_closure_on(const Graph& graph, NodePart part,
                                                   std::span<const SegmentCost> segments) {
    const Length length = graph[part.node].cost.length;
    const Direction direction = graph.direction_of(part.node);
    Length start = 0;
    for (const SegmentCost& segment : segments) {
        const Length end = start + segment.cost.length;
        if (!segment.cost.is_finite() && part.from < end && start < part.to && start + 2 <= end) {
            const Length first = direction == Direction::forward ? start : length - end;
            return Penalties::Closure{graph.road_of(part.node), first + 1, first + segment.cost.length - 1,
                                      direction};
        }
        start = end;
    }
    return std::nullopt;
}

}  // namespace

Clock::Clock(const Graph& graph, const Catalog& catalog, const Rules& rules,
             std::span<const std::optional<Schedule>> schedules, const TimedTraffic& traffic)
    : graph_{graph},
      catalog_{catalog},
      rules_{rules},
      schedules_{schedules},
      ticks_per_second_{catalog.ticks_per_second},
      traffic_{traffic},
      grouping_{graph, catalog.ticks_per_second},
      moment_{rules.time.value_or(TravelTime{}).moment},
      now_{rules.time.value_or(TravelTime{}).now},
      runs_backwards_{rules.time && rules.time->is_arrival} {
    const auto elapsed_after = [&](std::chrono::milliseconds passed) {
        return static_cast<Elapsed>(passed.count()) * ticks_per_second_;
    };
    if (traffic.works != nullptr && !traffic.is_steady) works_change_ = 0;
    if (traffic.works != nullptr && traffic.is_steady)
        if (const auto left = traffic.works->time_to_switch(
                moment_, runs_backwards_ ? Direction::backward : Direction::forward))
            works_change_ = elapsed_after(*left);
    if (rules.time && rules.time->is_implied) return;

    paces_ = graph.hourly_paces;
    heeded_flags_ = (catalog.timed_flags & rules.untimed_through.avoided()) | catalog.timed_speed_flag;
    if (const auto ahead = runs_backwards_ ? now_ - moment_ : moment_ - now_; graph.has_live_speeds())
        fade_begins_ =
            std::chrono::abs(ahead) < live_speeds_hold ? elapsed_after(live_speeds_hold - ahead) : 0;
}

Clock::Passage Clock::along(NodePart part, Cost cost, Elapsed entry) {
    const NodeId node = part.node;
    const Labels& labels = graph_.labels_of(node);
    if (!cost.is_finite()) return {cost, entry};
    const bool has_rules = cost.length > 0 && has_timetable(labels);
    Passage passage = at_hourly_pace(node, cost, entry);
    if ((has_rules && labels.flags().intersects(catalog_.timed_speed_flag)) ||
        (passage.end >= works_change_ && !dated_rows_of(node).empty()) ||
        (passage.end >= fade_begins_ && graph_.traffic_on(node).is_live))
        passage = at_changing_speed(part, cost, entry);
    if (passage.use == Use::never) return passage;
    has_raised_weight_ |= passage.cost.weight > cost.weight;
    if (!has_rules || rules_.untimed_through.permits(labels)) return passage;
    const RoadId road = graph_.road_of(node);
    const TimetableId timetable = graph_.timetable_of(node);
    passage.use = use_of(timetable, moment_at(road, time_at(passage.end)));
    for (Elapsed then = entry; then < passage.end; then = next_full(std::chrono::minutes{15}, then))
        passage.use = std::max(passage.use, use_of(timetable, moment_at(road, time_at(then))));
    return passage;
}

Clock::Passage Clock::across(NodeId from, Turn turn, Cost cost, Elapsed entry) {
    Passage passage = at_hourly_pace(from, cost, entry);
    const Labels& labels = graph_.labels_of(turn);
    if (!has_timetable(labels) || rules_.untimed_through.permits(labels)) return passage;
    for (const Elapsed then : {entry, passage.end})
        passage.use = std::max(passage.use, use_of(graph_.turn_timetables[index(turn.cost)],
                                                   moment_at(graph_.road_of(from), time_at(then))));
    return passage;
}

const TimeZone::Period& Clock::period_in(TimeZone zone, UtcTime time) {
    if (std::exchange(period_zone_, zone) != zone || !period_.contains(time)) period_ = zone.period_at(time);
    return period_;
}

LocalMoment Clock::moment_at(RoadId road, UtcTime time) {
    const Coordinate place = graph_.points_of(road).front();
    const TimeZone::Period& period = period_in(time_zone_of(graph_, road, place), time);
    country_ = graph_.site_of(road).countries[0];
    return {period.to_local(time), country_.code(), place, period.offset};
}

bool Clock::may_hold(const TimedCase& timed, const LocalMoment& moment) const {
    for (std::size_t at = 0; at < timed.condition_count; ++at) {
        const std::optional<Schedule>& schedule = schedules_[timed.conditions[at]];
        if (schedule && schedule->holds_at(moment) == truth_of((timed.holding >> at & 1U) == 0)) return false;
    }
    return true;
}

Clock::Use Clock::use_of(TimetableId timetable, const LocalMoment& moment) const {
    Use use = Use::anywhere;
    for (const TimedCase& timed : graph_[timetable]) {
        const Labels& labels = graph_[timed.labels];
        if (rules_.untimed_through.permits(labels) || !may_hold(timed, moment)) continue;
        use = std::max(use, rules_.untimed_ends.permits(labels) ? Use::at_ends : Use::never);
    }
    return use;
}

Elapsed Clock::next_full(std::chrono::milliseconds period, Elapsed elapsed) const {
    const UtcTime time = instant_after(elapsed);
    const UtcTime last = time - (time.time_since_epoch() % period + period) % period;
    return elapsed_at(runs_backwards_ ? last : last + period);
}

/// Schedules, hours and fading change on whole minutes, and dated rows at any time.
Clock::Passage Clock::at_changing_speed(NodePart part, Cost cost, Elapsed entry) {
    Rate rate = rate_at(part, cost, entry);
    double weight = rate.weight;
    Elapsed end = entry + rate.time;
    for (Elapsed now = entry; rate.weight != unreachable;) {
        Elapsed change = next_full(std::chrono::minutes{1}, now);
        for (const RoadSpeed& row : dated_rows_of(part.node))
            for (const UtcTime time : {row.from, row.until})
                if (time != UtcTime::min() && time != UtcTime::max() && elapsed_at(time) > now)
                    change = std::min(change, elapsed_at(time));
        if (change >= end)
            return passage_until({std::max(cost.weight, whole_ticks(weight)), 0, cost.length}, entry, end);
        now = change;
        const Rate before = std::exchange(rate, rate_at(part, cost, now));
        weight += (1.0 * rate.weight - before.weight) * (1.0 * (end - now) / (1.0 * before.time));
        end = rescaled(now, end, before.time, rate.time);
    }
    return {cost, entry, Use::never};
}

Clock::Rate Clock::rate_at(NodePart part, Cost cost, Elapsed elapsed) {
    const NodeId node = part.node;
    const UtcTime time = instant_after(elapsed);
    if (const auto dated = elapsed >= works_change_ ? under_dated_rows(part, cost, time) : std::nullopt) {
        if (!dated->is_finite()) return {unreachable, 0};
        const Cost limited = at_timed_pace(graph_, node, timed_pace_at(node, elapsed), *dated);
        return {limited.weight, elapsed_per_tick * std::max(limited.duration, dated->duration)};
    }
    Rate rate = usual_rate_at(graph_, node, cost, elapsed);
    if (fade_begins_ == never || !graph_.traffic_on(node).is_live) return rate;

    const Graph& usual = traffic_.coster.usual();
    const Cost usual_cost = usual.cost_between(node, part.from, part.to);
    const UtcTime minute = std::chrono::floor<std::chrono::minutes>(time);
    const auto from_now = std::max(minute - now_, now_ - minute - std::chrono::minutes{1});
    const double faded =
        std::min(1.0 * (from_now - live_speeds_hold) / (live_speeds_end - live_speeds_hold), 1.0);
    if (faded > 0 && usual_cost.is_finite())
        rate.time = std::llround(
            std::lerp(1.0 * rate.time, 1.0 * usual_rate_at(usual, node, usual_cost, elapsed).time, faded));
    return rate;
}

/// The rate under any timed speed limit and the hour's pace.
Clock::Rate Clock::usual_rate_at(const Graph& graph, NodeId node, Cost cost, Elapsed elapsed) {
    const PaceId pace = timed_pace_at(node, elapsed);
    const Cost limited = at_timed_pace(graph, node, pace, cost);
    Elapsed factor = hourly_factor(graph, node, elapsed);
    // A quick hour must not lift the vehicle over a timed limit.
    if (limited != cost && !graph.metric_limits.empty() && graph.metric_limits[index(pace)] > 0)
        factor = std::max(factor, elapsed_per_tick);
    return {limited.weight, factor * limited.duration};
}

std::span<const RoadSpeed> Clock::dated_rows_of(NodeId node) const {
    node = graph_.original(node);
    if (traffic_.works == nullptr || !traffic_.works->has_dated_row(node)) return {};
    return items_with_key(traffic_.works->rows(), node, &RoadSpeed::node);
}

/// The cost of a part under the dated rows that hold at `time`, or nullopt if none does.
std::optional<Cost> Clock::under_dated_rows(NodePart part, Cost cost, UtcTime time) {
    const NodeId node = graph_.original(part.node);
    std::vector<RoadSpeed> holding;
    for (const RoadSpeed& row : dated_rows_of(node))
        if (row.holds_during(time, time)) holding.push_back(row);
    if (holding.empty()) return std::nullopt;
    const Cost before = graph_.cost_between(node, part.from, part.to);
    if (!before.is_finite()) return std::nullopt;

    std::vector<SegmentCost> segments;
    std::vector<SpeedSource> sources;
    traffic_.coster.append_segments(graph_, holding, RowKind::works, segments, sources);
    const Cost after = NodeTraffic{segments}.cost_between(part.from, part.to);
    if (!after.is_finite()) {
        closure_met_ = first_closure_on(graph_, {node, part.from, part.to}, segments);
        return after;
    }
    // `cost` may have the factor of a discouraged label.
    if (!graph_.minimises_distance && after.weight > before.weight)
        cost.weight =
            before.weight == 0 ? after.weight : whole_ticks(1.0 * cost.weight * after.weight / before.weight);
    return Cost{cost.weight, after.duration, cost.length};
}

/// The slowest pace that a node's timetable may give, or `none`.
PaceId Clock::timed_pace_at(NodeId node, Elapsed elapsed) {
    PaceId slowest = none<PaceId>;
    if (!(graph_.labels_of(node).flags() & heeded_flags_).intersects(catalog_.timed_speed_flag))
        return slowest;
    const LocalMoment moment = moment_at(graph_.road_of(node), instant_after(elapsed));
    const auto duration_of = [&](PaceId pace) {
        return pace == none<PaceId> ? 0 : graph_.metric_paces[index(pace)].duration;
    };
    for (const TimedCase& timed : graph_[graph_.timetable_of(node)])
        if (duration_of(timed.pace) > duration_of(slowest) && may_hold(timed, moment)) slowest = timed.pace;
    return slowest;
}

Cost Clock::at_timed_pace(const Graph& graph, NodeId node, PaceId pace, Cost cost) const {
    if (pace == none<PaceId> || cost.duration == 0) return cost;
    const std::uint32_t timed = graph.metric_paces[index(pace)].duration;
    const std::uint32_t usual = graph.metric_paces[index(graph.node_paces[index(node)])].duration;
    if (timed <= usual) {
        if (!graph.has_traffic(node)) cost.duration = whole_ticks(1.0 * cost.duration * timed / usual);
        return cost;
    }
    // Traffic or a calibration may already keep the road below the limit.
    const Duration duration = std::max(cost.duration, Pace{timed, timed}.over(cost.length).duration);
    if (!graph_.minimises_distance) cost.weight = whole_ticks(1.0 * cost.weight * duration / cost.duration);
    return {cost.weight, duration, cost.length};
}

const Clock::Hour& Clock::look_up_hour(std::uint32_t zone, Elapsed elapsed) {
    const UtcTime time = instant_after(elapsed);
    const TimeZone::Period& period = period_in(TimeZone::numbered(zone), time);
    const LocalTime local = period.to_local(time);
    const UtcTime full_hour = time - (local - std::chrono::floor<std::chrono::hours>(local));
    const UtcTime begin = std::max(full_hour, period.begin);
    const UtcTime end = std::min<UtcTime>(full_hour + std::chrono::hours{1}, period.end);

    const std::size_t of_week = HourlyPaces::hour_of_week(local);
    const std::uint32_t street = std::max(paces_->factors[0][of_week], 1U);
    const std::uint32_t fast_road = std::max(paces_->factors[1][of_week], 1U);
    constexpr std::uint32_t usual = HourlyPaces::usual;
    return hours_[hours_looked_up_++ % hours_.size()] = {
               zone,
               elapsed_at(runs_backwards_ ? end : begin),
               elapsed_at(runs_backwards_ ? begin : end),
               {street, fast_road, usual, std::max(street, usual), std::max(fast_road, usual)}};
}

/// `end` is when the path would end at the pace of `hour`. What is left at each hour's end takes the next
/// one's pace.
std::optional<Elapsed> Clock::end_after_hour(const PaceShares& shares, Hour hour, Elapsed end) {
    if (std::ranges::count(shares.durations, 0U) + 1 < std::ssize(shares.durations)) return std::nullopt;
    const std::size_t group = shares.largest_group();
    while (end > hour.end) {
        const Hour next = hour_at(hour.zone, hour.end);
        end = rescaled(hour.end, end, hour.factors[group], next.factors[group]);
        hour = next;
    }
    return end;
}

Elapsed Clock::hourly_factor(const Graph& graph, NodeId node, Elapsed elapsed) {
    const PaceShares shares = grouping_.shares_on(graph, node, paces_ != nullptr ? 1 : 0);
    return shares.zone == PaceShares::no_zone ? elapsed_per_tick
                                              : hour_at(shares.zone, elapsed).factors[shares.largest_group()];
}

Clock::Passage Clock::at_hourly_pace(NodeId node, Cost cost, Elapsed entry) {
    if (cost.duration == 0 || paces_ == nullptr) return {cost, entry + elapsed_per_tick * cost.duration};
    // The turns out of a node are asked for straight after the node.
    if (std::exchange(paced_node_, node) != node) shares_of_tick_ = grouping_.shares_on(graph_, node, 1);
    PaceShares shares = shares_of_tick_;
    for (Duration& share : shares.durations) share *= cost.duration;
    return passage_until(cost, entry, end_at_hourly_pace(shares, entry).value());
}

}  // namespace sidestep
