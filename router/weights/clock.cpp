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
    const auto within_limit = [&](Cost free) { return has_rules ? at_timed_speed(node, free, entry) : free; };
    Passage passage = at_hourly_pace(node, within_limit(cost), entry);
    if (const auto dated =
            passage.end >= works_change_ ? under_dated_rows(part, cost, entry, passage.end) : std::nullopt) {
        if (!dated->is_finite()) return {cost, entry, Use::never};
        const Cost limited = within_limit(*dated);
        passage = passage_until(limited, entry, entry + elapsed_per_tick * limited.duration);
    } else if (passage.end >= fade_begins_ && graph_.traffic_on(node).is_live) {
        passage = passage_until(passage.cost, entry, end_with_faded_speed(part, entry, passage.end));
    }
    has_raised_weight_ |= passage.cost.weight > cost.weight;
    if (!has_rules || rules_.untimed_through.permits(labels)) return passage;
    const RoadId road = graph_.road_of(node);
    const TimetableId timetable = graph_.timetable_of(node);
    const Elapsed quarter_hour = elapsed_per_tick * 900 * ticks_per_second_;
    for (Elapsed then = entry; then < passage.end + quarter_hour; then += quarter_hour)
        passage.use =
            std::max(passage.use, use_of(timetable, moment_at(road, time_at(std::min(then, passage.end)))));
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

/// The cost of a part under the dated rows that hold as the vehicle passes, or nullopt if none does.
std::optional<Cost> Clock::under_dated_rows(NodePart part, Cost cost, Elapsed entry, Elapsed end) {
    const NodeId node = graph_.original(part.node);
    if (!traffic_.works->has_dated_row(node)) return std::nullopt;
    const UtcTime entered = time_at(entry);
    const UtcTime left = time_at(end);
    std::vector<RoadSpeed> holding;
    for (const RoadSpeed& row : items_with_key(traffic_.works->rows(), node, &RoadSpeed::node))
        if (row.is_closure() ? row.holds_during(std::min(entered, left), std::max(entered, left))
                             : row.holds_during(entered, entered))
            holding.push_back(row);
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

Elapsed Clock::end_with_faded_speed(NodePart part, Elapsed entry, Elapsed live_end) {
    const Graph& usual = traffic_.coster.usual();
    Cost cost = usual.cost_between(part.node, part.from, part.to);
    if (!cost.is_finite()) return live_end;
    cost = at_timed_speed(part.node, cost, entry);
    const Elapsed usual_end =
        end_at_hourly_pace(PaceShares::on(usual, part.node, cost.duration), entry).value();
    const double faded = std::clamp(1.0 * (std::chrono::abs(time_at(entry) - now_) - live_speeds_hold) /
                                        (live_speeds_end - live_speeds_hold),
                                    0.0, 1.0);
    return entry + std::llround(std::lerp(1.0 * (live_end - entry), 1.0 * (usual_end - entry), faded));
}

Cost Clock::at_timed_speed(NodeId node, Cost cost, Elapsed entry) {
    if (!graph_.labels_of(node).flags().intersects(catalog_.timed_speed_flag)) return cost;
    const LocalMoment moment = moment_at(graph_.road_of(node), time_at(entry));
    std::uint32_t slowest = 0;
    for (const TimedCase& timed : graph_[graph_.timetable_of(node)])
        if (timed.pace != none<PaceId> && may_hold(timed, moment))
            slowest = std::max(slowest, graph_.metric_paces[index(timed.pace)].duration);
    const std::uint32_t usual = graph_.metric_paces[index(graph_.node_paces[index(node)])].duration;
    if (slowest == 0 || slowest == usual || cost.duration == 0) return cost;
    if (slowest < usual) {
        if (!graph_.has_traffic(node)) cost.duration = whole_ticks(1.0 * cost.duration * slowest / usual);
        return cost;
    }
    // Traffic or a calibration may already keep the road below the limit.
    const Duration duration = std::max(cost.duration, Pace{slowest, slowest}.over(cost.length).duration);
    if (!graph_.minimises_distance) cost.weight = whole_ticks(1.0 * cost.weight * duration / cost.duration);
    return {cost.weight, duration, cost.length};
}

const Clock::Hour& Clock::look_up_hour(std::uint32_t zone, Elapsed elapsed) {
    using std::chrono::milliseconds;
    const milliseconds passed{elapsed / ticks_per_second_};
    const UtcTime time = runs_backwards_ ? moment_ - passed - milliseconds{1} : moment_ + passed;
    const TimeZone::Period& period = period_in(TimeZone::numbered(zone), time);
    const LocalTime local = period.to_local(time);
    const UtcTime full_hour = time - (local - std::chrono::floor<std::chrono::hours>(local));
    const UtcTime begin = std::max(full_hour, period.begin);
    const UtcTime end = std::min<UtcTime>(full_hour + std::chrono::hours{1}, period.end);

    const auto elapsed_at = [&](UtcTime then) -> Elapsed {
        const milliseconds apart = runs_backwards_ ? moment_ - then : then - moment_;
        return std::max<std::int64_t>(apart.count(), 0) * ticks_per_second_;
    };
    const auto& factors = paces_->factors;
    const std::size_t of_week = HourlyPaces::hour_of_week(local);
    return hours_[hours_looked_up_++ % hours_.size()] = {
               zone,
               elapsed_at(runs_backwards_ ? end : begin),
               elapsed_at(runs_backwards_ ? begin : end),
               {std::max(factors[0][of_week], 1U), std::max(factors[1][of_week], 1U)}};
}

/// `end` is when the path would end at the pace of `hour`. What is left at each hour's end takes the next
/// one's pace.
std::optional<Elapsed> Clock::end_after_hour(const PaceShares& shares, Hour hour, Elapsed end) {
    if (std::ranges::count(shares.durations, 0U) < 2) return std::nullopt;
    const std::size_t group = shares.durations[0] > 0 ? 0 : 1;
    while (end > hour.end) {
        const Hour next = hour_at(hour.zone, hour.end);
        end = hour.end + (end - hour.end) * next.factors[group] / hour.factors[group];
        hour = next;
    }
    return end;
}

Clock::Passage Clock::at_hourly_pace(NodeId node, Cost cost, Elapsed entry) {
    if (cost.duration == 0 || paces_ == nullptr) return {cost, entry + elapsed_per_tick * cost.duration};
    // The turns out of a node are asked for straight after the node.
    if (std::exchange(paced_node_, node) != node) shares_of_tick_ = PaceShares::on(graph_, node, 1);
    const auto [street, fast_road, steady] = shares_of_tick_.durations;
    const PaceShares shares{{street * cost.duration, fast_road * cost.duration, steady * cost.duration},
                            shares_of_tick_.zone};
    return passage_until(cost, entry, end_at_hourly_pace(shares, entry).value());
}

}  // namespace sidestep
