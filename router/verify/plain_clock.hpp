#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "base/time/schedule.hpp"
#include "router/verify/plain_rules.hpp"

namespace sidestep {

/// What a road or turn permits and costs at some time, worked out for `TimedDijkstra`. It repeats on purpose
/// what `Clock` does, with no shortcut, and shares with it only schedules and time zones.
class PlainClock {
public:
    /// `untimed` is the request with no time, and must outlive this.
    PlainClock(const Catalog& catalog, const Graph& graph, const PlainRules& untimed, TravelTime time);

    /// A path's cost so far, with its exact time in thousandths of a tick. That runs from the request's time:
    /// after a departure, or before an arrival.
    struct Progress {
        Cost cost;
        std::uint64_t elapsed = 0;
    };
    struct Passage {
        Progress after;
        PlainRules::Use use = PlainRules::Use::anywhere;
    };

    /// `usual` gives the cost at some time before timetables and hours, which may change on whole minutes.
    Passage along(NodeId node, const std::function<Cost(UtcTime)>& usual, Progress before) const;
    Passage across(NodeId from, Turn turn, Cost usual, Progress before) const;

private:
    /// Calls `visit(LocalMoment)` with the local time at `node`, and returns its result.
    auto locally(NodeId node, UtcTime then, const auto& visit) const;
    std::vector<TimedCase> possible_cases(TimetableId timetable, NodeId node, UtcTime time) const;
    PlainRules::Use use_at(TimetableId timetable, NodeId node, std::uint64_t elapsed) const;
    UtcTime time_at(std::uint64_t elapsed) const;
    /// The millisecond that the vehicle passes next, in the order of the search.
    UtcTime instant_after(std::uint64_t elapsed) const;
    std::uint64_t next_full(std::chrono::milliseconds period, std::uint64_t elapsed) const;
    /// A cost, and the least hourly factor that may apply to it.
    std::pair<Cost, std::uint64_t> under_timed_limit(NodeId node, Cost cost, UtcTime time) const;
    std::uint64_t hourly_factor(NodeId node, UtcTime time) const;
    /// Drives minute by minute. `cost_at(UtcTime)` gives what `under_timed_limit` does.
    Progress drive(NodeId node, const auto& cost_at, Progress before) const;

    const Catalog& catalog_;
    const Graph& graph_;
    const PlainRules& untimed_;
    TravelTime time_;
    std::vector<std::optional<Schedule>> schedules_;
};

}  // namespace sidestep
