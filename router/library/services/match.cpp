#include <algorithm>
#include <cmath>

#include "router/library/services/itinerary.hpp"
#include "router/library/services/stops.hpp"
#include "router/search/graph/step_costs.hpp"
#include "router/search/match/match.hpp"
#include "router/search/snap/resnap.hpp"

namespace sidestep {
namespace {

void check_timestamps(const MatchRequest& asked) {
    const std::vector<double>& times = asked.timestamps;
    if (!times.empty() && times.size() != asked.trace.size())
        throw RequestError{error_code::invalid_options,
                           "Option timestamps has {} elements for {} coordinates.", times.size(),
                           asked.trace.size()};
    for (std::size_t at = 0; at < times.size(); ++at)
        if (!std::isfinite(times[at]) || (at > 0 && times[at] < times[at - 1]))
            throw RequestError{error_code::invalid_value,
                               "Option timestamps must not fall, but does at coordinate {}.", at};
}

UtcTime time_of(double timestamp) {
    return UtcTime{std::chrono::milliseconds{std::llround(1000 * std::clamp(timestamp, -1e13, 1e13))}};
}

std::vector<TracePoint> trace_of(const CheckedRequest& request, const MatchRequest& asked) {
    // No map is more accurate than this, in metres, whatever the receiver claims.
    constexpr double min_error = 1;
    std::vector<TracePoint> trace;
    const double default_accuracy = estimate_accuracy(request.query(), request.stops);
    trace.reserve(request.stops.size());
    for (const Stop& stop : request.stops)
        trace.push_back(
            {stop, std::isfinite(stop.radius) ? std::max(stop.radius, min_error) : default_accuracy});
    for (std::size_t at = 0; at < asked.timestamps.size(); ++at) trace[at].time = asked.timestamps[at];
    for (const std::size_t end : asked.leg_ends) trace[end].is_required = true;
    return trace;
}

RequestError nothing_matched_error(const CheckedRequest& request, std::span<const TracePoint> trace) {
    if (std::ranges::any_of(trace, [&](const TracePoint& point) {
            return snap(request.graph(), request.rules, point.search_area()).has_value();
        }))
        return {error_code::no_match,
                "Could not match the trace: no two of its points lie on roads that the request allows, with "
                "a likely way between them."};
    return {error_code::no_segment,
            "Could not find a matching segment for any coordinate: no road that the request allows lies "
            "near. Widen radiuses."};
}

/// The positions in the first matching of the trace's required points. Throws `NoMatch` if one is missing.
std::vector<std::size_t> matched_leg_ends(std::span<const TracePoint> trace, const Matching& first) {
    std::vector<std::size_t> ends;
    for (std::size_t point = 0; point < trace.size(); ++point) {
        if (!trace[point].is_required) continue;
        const auto found = std::ranges::lower_bound(first.points, point);
        if (found == first.points.end() || *found != point)
            throw RequestError{
                error_code::no_match,
                "Could not match the trace in one piece through its waypoints: coordinate {} is left out. "
                "Widen radiuses, or drop the option waypoints.",
                point};
        ends.push_back(found - first.points.begin());
    }
    return ends;
}

/// Gives the matchings, driven one after another, their costs at the query's time. Returns whether the clock
/// permits them all.
bool time_matchings(const Query& query, std::span<Matching> matchings) {
    const bool is_arrival = query.rules.time.value_or(TravelTime{}).is_arrival;
    const auto in_search_order = [&](auto& items, std::size_t step) -> auto& {
        return items[is_arrival ? items.size() - 1 - step : step];
    };
    std::uint64_t delay = 0;
    for (std::size_t number = 0; number < matchings.size(); ++number) {
        Matching& matching = in_search_order(matchings, number);
        const Terminal source{{{matching.waypoints.front().departures.front()}}};
        const Terminal target{{{matching.waypoints.back().arrivals.front()}}};
        StepCosts costs = costs_between(query, source, target);
        matching.delay = delay;
        for (std::size_t leg = 0; leg < matching.route.size(); ++leg) {
            Path& path = in_search_order(matching.route, leg);
            if (!costs.time(path, delay)) return false;
            delay += path.cost.duration;
        }
    }
    return true;
}

/// Matches with the timed bans lifted. If that breaks one, it matches again as if all of them held.
std::vector<Matching> match_in_time(const Query& query, std::span<const TracePoint> trace,
                                    const MatchOptions& options) {
    std::vector<Matching> matchings = match_trace(query, trace, options);
    Query timing = query;
    timing.penalties = nullptr;
    if (!query.rules.time || time_matchings(timing, matchings)) return matchings;

    matchings = match_trace(with_all_timed_bans(query), trace, options);
    // These matchings break no timed ban, so timing them only applies the timed speeds.
    timing.rules.untimed_through = query.rules.ends;
    time_matchings(timing, matchings);
    return matchings;
}

}  // namespace

MatchResult Router::match(const MatchRequest& asked, const Deadline& deadline) const {
    CheckedRequest request = check_request("match", *state_, asked.rules, asked.trace, limits().trace_points,
                                           deadline, Journey::none);
    const ItineraryMaker maker{request, asked.detail, state_->languages};
    check_timestamps(asked);
    // Times before the year 2000 count from the start of the trip, and tell no date.
    if (!asked.timestamps.empty() && asked.timestamps.front() > 946'684'800)
        request.set_roads_during({time_of(asked.timestamps.front()), time_of(asked.timestamps.back())});
    if (!asked.leg_ends.empty()) checked_leg_ends(asked.leg_ends, asked.trace.size());
    request.set_closures(asked.rules, limits());

    const std::vector<TracePoint> trace = trace_of(request, asked);
    const auto matchings = match_in_time(request.query(), trace, {asked.splits_at_gaps, asked.tidies});
    if (matchings.empty()) throw nothing_matched_error(request, trace);
    const std::vector<std::size_t> leg_ends = matched_leg_ends(trace, matchings.front());

    auto result = request.result<MatchResult>();
    result.tracepoints.resize(trace.size());
    for (const Matching& matching : matchings) {
        for (std::size_t at = 0; at < matching.points.size(); ++at) {
            MatchResult::Tracepoint& point = result.tracepoints[matching.points[at]].emplace(
                MatchResult::Tracepoint{location_of(request.graph(), matching.waypoints[at]),
                                        result.matchings.size(), at, matching.alternatives[at]});
            if (const auto end = std::ranges::lower_bound(leg_ends, at); end != leg_ends.end() && *end == at)
                point.leg_end = end - leg_ends.begin();
            else if (!leg_ends.empty())
                point.leg_end.reset();
        }
        result.matchings.push_back(
            {maker.make({matching.waypoints, matching.route}, leg_ends, matching.delay),
             matching.confidence});
    }
    return result;
}

}  // namespace sidestep
