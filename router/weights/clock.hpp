#pragma once

#include <numeric>
#include <optional>

#include "base/time/schedule.hpp"
#include "base/time/time_zone.hpp"
#include "dataset/graph/path.hpp"
#include "dataset/graph/rules.hpp"
#include "router/weights/pace_shares.hpp"
#include "router/weights/penalties.hpp"
#include "router/weights/traffic/segment_costs.hpp"

namespace sidestep {

/// The time between a query's moment and a point of its route, in thousandths of a tick. Hourly factors are
/// in thousandths too, so the times of a path's parts add up with no rounding.
using Elapsed = std::uint64_t;
inline constexpr Elapsed elapsed_per_tick = HourlyPaces::usual;

/// Live speeds count in full up to the first of these from the present, and fade to nothing at the second.
inline constexpr std::chrono::milliseconds live_speeds_hold = std::chrono::hours{1};
inline constexpr std::chrono::milliseconds live_speeds_end = std::chrono::hours{2};

/// What a clock must know of traffic files, beside the costs that the graph has from them.
struct TimedTraffic {
    const SegmentCoster& coster;
    /// Null if no row begins or ends.
    const RoadWorks* works = nullptr;
    /// Whether the graph has every row that holds at the query's time. If not, it has only some.
    bool is_steady = true;
};

/// Applies timed bans, timed speed limits, hourly paces, dated rows and the fading of live speeds to roads
/// and turns, for a query with a time. Time runs in the order of the search, and so backwards from a time of
/// arrival. Each thread needs its own.
class Clock {
public:
    /// Where in a route a road or turn may be used, from the most to the least permissive.
    enum class Use : std::uint8_t { anywhere, at_ends, never };

    struct Passage {
        Cost cost;
        /// When it ends. `cost.duration` is the number of whole ticks that begin during the passage.
        Elapsed end;
        Use use = Use::anywhere;
    };

    /// The arguments must outlive this. `schedules` has an entry for each of `Catalog::conditions`.
    Clock(const Graph& graph, const Catalog& catalog, const Rules& rules,
          std::span<const std::optional<Schedule>> schedules, const TimedTraffic& traffic);

    /// Whether the time makes no difference to a path with these labels, which is over by `end`.
    bool ignores(const Labels& labels, Elapsed end) const {
        return paces_ == nullptr && end < traffic_changes() && !has_timetable(labels);
    }
    /// The same for every path that is over by `end`.
    bool ignores_all(Elapsed end) const {
        return paces_ == nullptr && end < traffic_changes() && !heeded_flags_.any();
    }
    /// The timed flags that matter to the query.
    const Flags& heeded_flags() const { return heeded_flags_; }
    bool has_timetable(const Labels& labels) const { return labels.flags().intersects(heeded_flags_); }
    /// The time once the search has gone `duration` ticks further: earlier, for a time of arrival.
    UtcTime after(UtcTime time, std::uint64_t duration) const {
        const std::chrono::milliseconds passed{duration * 1000 / ticks_per_second_};
        return runs_backwards_ ? time - passed : time + passed;
    }

    /// The passage along a part whose untimed cost is `cost`. Whenever the speed changes, the rest of the
    /// part is driven at the new one, so a later entry never ends earlier. A ban counts if it holds on entry,
    /// on exit, or at a full quarter of an hour between, and a closure at any time between. The weight never
    /// falls, so that the hierarchy's stays a lower bound.
    Passage along(NodePart part, Cost cost, Elapsed entry);
    /// The passage across a turn out of `from`. A ban counts if it holds on entry or on exit.
    Passage across(NodeId from, Turn turn, Cost cost, Elapsed entry);

    /// The dated closure that last stopped a passage, if any has since the last call.
    std::optional<Penalties::Closure> take_closure_met() { return std::exchange(closure_met_, std::nullopt); }
    /// Whether any passage so far weighed more than with no time.
    bool has_raised_weight() const { return has_raised_weight_; }

    /// When a path with no timetable ends. Empty if that depends on the order of its parts, because the hour
    /// or the traffic changes on the way.
    std::optional<Elapsed> end_of(const PaceShares& shares, Elapsed entry) {
        const std::optional<Elapsed> end = end_at_hourly_pace(shares, entry);
        if (shares.marks == 0 || !end) return end;
        const bool changes = ((shares.marks & PaceShares::has_dated_row) != 0 && *end >= works_change_) ||
                             ((shares.marks & PaceShares::has_live_speed) != 0 && *end >= fade_begins_);
        return changes ? std::nullopt : end;
    }

private:
    static constexpr Elapsed never = ~Elapsed{0};

    /// A span in which one zone's hourly factors stay the same.
    struct Hour {
        std::uint32_t zone = PaceShares::no_zone;
        Elapsed begin = 0;
        Elapsed end = 0;
        /// By `PaceGroup`.
        std::array<std::uint32_t, pace_group_count> factors{};
    };
    /// What a whole part would cost if the speed of one moment lasted. The weight is not finite if it is
    /// closed.
    struct Rate {
        Weight weight;
        Elapsed time;
    };

    Elapsed traffic_changes() const { return std::min(works_change_, fade_begins_); }
    std::optional<Elapsed> end_at_hourly_pace(const PaceShares& shares, Elapsed entry) {
        if (shares.zone == PaceShares::no_zone || paces_ == nullptr)
            return entry + elapsed_per_tick * std::reduce(shares.durations.begin(), shares.durations.end());
        if (shares.zone == PaceShares::several_zones) return std::nullopt;
        const Hour& hour = hour_at(shares.zone, entry);
        Elapsed end = entry;
        for (std::size_t group = 0; group < pace_group_count; ++group)
            end += Elapsed{hour.factors[group]} * shares.durations[group];
        return end <= hour.end ? end : end_after_hour(shares, hour, end);
    }
    const Hour& hour_at(std::uint32_t zone, Elapsed elapsed) {
        for (const Hour& hour : hours_)
            if (hour.zone == zone && elapsed - hour.begin < hour.end - hour.begin) return hour;
        return look_up_hour(zone, elapsed);
    }
    const Hour& look_up_hour(std::uint32_t zone, Elapsed elapsed);
    std::optional<Elapsed> end_after_hour(const PaceShares& shares, Hour hour, Elapsed end);
    Passage at_hourly_pace(NodeId node, Cost cost, Elapsed entry);
    Elapsed hourly_factor(const Graph& graph, NodeId node, Elapsed elapsed);
    Passage at_changing_speed(NodePart part, Cost cost, Elapsed entry);
    Rate rate_at(NodePart part, Cost cost, Elapsed elapsed);
    Rate usual_rate_at(const Graph& graph, NodeId node, Cost cost, Elapsed elapsed);
    std::span<const RoadSpeed> dated_rows_of(NodeId node) const;
    std::optional<Cost> under_dated_rows(NodePart part, Cost cost, UtcTime time);
    /// The millisecond that the search passes next.
    UtcTime instant_after(Elapsed elapsed) const {
        const std::chrono::milliseconds passed{elapsed / ticks_per_second_};
        return runs_backwards_ ? moment_ - passed - std::chrono::milliseconds{1} : moment_ + passed;
    }
    /// 0 for a time that the search has behind it from the start.
    Elapsed elapsed_at(UtcTime time) const {
        return std::max<std::int64_t>((runs_backwards_ ? moment_ - time : time - moment_).count(), 0) *
               ticks_per_second_;
    }
    /// When the search next passes a whole multiple of `period` by the clock.
    Elapsed next_full(std::chrono::milliseconds period, Elapsed elapsed) const;
    UtcTime time_at(Elapsed elapsed) const { return after(moment_, elapsed / elapsed_per_tick); }
    const TimeZone::Period& period_in(TimeZone zone, UtcTime time);
    LocalMoment moment_at(RoadId road, UtcTime time);
    bool may_hold(const TimedCase& timed, const LocalMoment& moment) const;
    Use use_of(TimetableId timetable, const LocalMoment& moment) const;
    PaceId timed_pace_at(NodeId node, Elapsed elapsed);
    Cost at_timed_pace(const Graph& graph, NodeId node, PaceId pace, Cost cost) const;

    const Graph& graph_;
    const Catalog& catalog_;
    const Rules& rules_;
    std::span<const std::optional<Schedule>> schedules_;
    std::uint32_t ticks_per_second_;
    TimedTraffic traffic_;
    PaceGrouping grouping_;
    UtcTime moment_;
    UtcTime now_;
    bool runs_backwards_;
    /// Both empty if the time is only implied.
    const HourlyPaces* paces_ = nullptr;
    Flags heeded_flags_;
    /// From when on the dated rows differ from the graph's, and live speeds count less than in full.
    Elapsed works_change_ = never;
    Elapsed fade_begins_ = never;
    std::optional<Penalties::Closure> closure_met_;
    bool has_raised_weight_ = false;
    /// The country that the last `LocalMoment` refers to.
    Country country_;
    /// The last node that `at_hourly_pace` saw, and the shares of one tick on it.
    NodeId paced_node_ = none<NodeId>;
    PaceShares shares_of_tick_;
    /// The last few results of `look_up_hour`, and how many there have been.
    std::array<Hour, 4> hours_;
    std::size_t hours_looked_up_ = 0;
    /// The last result of `period_in`, since the zones' database is slow.
    std::optional<TimeZone> period_zone_;
    TimeZone::Period period_;
};

}  // namespace sidestep
