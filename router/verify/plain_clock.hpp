#pragma once

#include <optional>
#include <vector>

#include "core/time/schedule.hpp"
#include "router/verify/plain_rules.hpp"

namespace sidestep {

/// What a road or turn permits and costs at some time, worked out for `TimedDijkstra`. It repeats on purpose
/// what `Clock` does, with no shortcut, and shares with it only schedules and time zones.
class PlainClock {
public:
    /// `untimed` is the request with no time, and must outlive this.
    PlainClock(const Catalog& catalog, const Graph& graph, const PlainRules& untimed, TravelTime time);

    struct Passage {
        Cost cost;
        PlainRules::Use use = PlainRules::Use::anywhere;
    };

    /// `elapsed` counts ticks away from the request's time.
    Passage along(NodeId node, Cost usual, std::uint64_t elapsed) const;
    Passage across(NodeId from, Turn turn, Cost usual, std::uint64_t elapsed) const;

private:
    /// Calls `visit(Occasion)` with the local time at `node`, and returns its result.
    auto locally(NodeId node, std::uint64_t elapsed, const auto& visit) const;
    std::vector<TimedCase> possible_cases(TimetableId timetable, NodeId node, std::uint64_t elapsed) const;
    PlainRules::Use use_at(TimetableId timetable, NodeId node, std::uint64_t elapsed) const;
    Cost under_timed_limit(NodeId node, Cost cost, std::uint64_t elapsed) const;
    Cost at_hourly_pace(NodeId node, Cost cost, std::uint64_t elapsed) const;

    const Catalog& catalog_;
    const Graph& graph_;
    const PlainRules& untimed_;
    TravelTime time_;
    std::vector<std::optional<Schedule>> schedules_;
};

}  // namespace sidestep
