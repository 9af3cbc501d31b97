#include <algorithm>
#include <cmath>

#include "dataset/graph/road_time_zone.hpp"
#include "router/library/services/itinerary.hpp"
#include "router/library/services/match_warnings.hpp"
#include "router/library/services/stops.hpp"
#include "router/search/graph/step_costs.hpp"
#include "router/search/match/candidates.hpp"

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

std::chrono::milliseconds span_of(double seconds) {
    return std::chrono::milliseconds{std::llround(1000 * std::clamp(seconds, -1e11, 1e11))};
}

/// When a trace with timestamps was driven, if they or the request tell.
std::optional<TimeWindow> time_driven(const CheckedRequest& request, std::span<const double> timestamps) {
    // Earlier times count from the start of the trip, and later ones are in another unit.
    constexpr double year_2000 = 946'684'800;
    constexpr double year_3000 = 32'503'680'000;
    if (timestamps.empty()) return std::nullopt;
    if (timestamps.front() > year_2000 && timestamps.back() < year_3000)
        return TimeWindow{UtcTime{span_of(timestamps.front())}, UtcTime{span_of(timestamps.back())}};
    const std::optional<TravelTime>& time = request.rules.time;
    if (!time) return std::nullopt;
    const auto length = span_of(std::min(timestamps.back() - timestamps.front(), year_2000));
    return time->is_arrival ? TimeWindow{time->moment - length, time->moment}
                            : TimeWindow{time->moment, time->moment + length};
}

/// The request's query, with another time of departure.
Query departing_at(const CheckedRequest& request, UtcTime moment) {
    Query query = request.query();
    const Rules& rules = request.rules;
    query.rules = {request.catalog(),
                   rules.vehicle,
                   rules.avoided,
                   rules.allowed,
                   rules.size,
                   rules.load,
                   TravelTime{.moment = moment, .now = request.now}};
    return query;
}

std::vector<TracePoint> trace_of(const CheckedRequest& request, const MatchRequest& asked) {
    // No map is more accurate than this, in metres, whatever the receiver claims.
    constexpr double min_error = 1;
    std::vector<TracePoint> trace;
    const bool are_all_stated =
        std::ranges::all_of(request.stops, [](const Stop& stop) { return std::isfinite(stop.radius); });
    const double default_accuracy = are_all_stated ? 0 : estimate_accuracy(request.query(), request.stops);
    trace.reserve(request.stops.size());
    for (const Stop& stop : request.stops)
        trace.push_back(
            {stop, std::isfinite(stop.radius) ? std::max(stop.radius, min_error) : default_accuracy});
    for (std::size_t at = 0; at < asked.timestamps.size(); ++at) trace[at].time = asked.timestamps[at];
    for (const std::size_t end : asked.leg_ends) trace[end].is_required = true;
    return trace;
}

RequestError nothing_matched_error(const CheckedRequest& request, std::span<const TracePoint> trace) {
    const Query query = request.query_without_penalties();
    CandidateFinder finder{query};
    if (std::ranges::any_of(trace, [&](const TracePoint& point) { return !finder.near(point).empty(); }))
        return {error_code::no_match,
                "Could not match the trace: it does not move along roads that the request allows{}.",
                trace.front().time ? ", at a speed that is possible with its timestamps" : ""};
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

/// Gives a lawful leg its costs, `delay` ticks from the query's time. Returns false, and leaves the leg
/// alone, if the clock forbids it.
bool time_leg(const Query& query, Path& path, std::uint64_t delay) {
    const Terminal source{{{{path.nodes.front(), path.start_offset}}}};
    const Terminal target{{{{path.nodes.back(), path.end_offset}}}};
    const Cost untimed = path.cost;
    if (costs_between(query, source, target).time(path, delay)) return true;
    path.cost = untimed;
    path.timed_costs.clear();
    return false;
}

/// Matches a trace whose timestamps tell when the vehicle was at each point. The query departs at the first.
std::vector<Matching> match_by_timestamps(const Query& query, std::span<TracePoint> trace,
                                          const MatchOptions& options) {
    for (TracePoint& point : trace)
        point.delay = span_of(std::min(*point.time - *trace.front().time, 1e9)).count() *
                      query.catalog().ticks_per_second / 1000;
    std::vector<Matching> matchings = match_trace(query, trace, options);
    Query timing = query;
    timing.penalties = nullptr;
    const Clock clock = timing.clock();
    for (Matching& matching : matchings)
        for (std::size_t leg = 0; leg < matching.route.size(); ++leg) {
            Path& path = matching.route[leg];
            const std::uint64_t delay = trace[matching.points[leg]].delay;
            if (!matching.violations[leg] &&
                !clock.ignores(path.labels, (delay + path.cost.duration) * elapsed_per_tick))
                time_leg(timing, path, delay);
        }
    return matchings;
}

/// Gives the matchings, driven one after another, their costs at the query's time. Returns whether the clock
/// permits them all.
bool time_in_turn(Query query, std::span<Matching> matchings) {
    query.penalties = nullptr;
    const bool is_arrival = query.rules.time->is_arrival;
    const auto in_search_order = [&](std::size_t step, std::size_t count) {
        return is_arrival ? count - 1 - step : step;
    };
    bool is_permitted = true;
    std::uint64_t delay = 0;
    for (std::size_t number = 0; number < matchings.size(); ++number) {
        Matching& matching = matchings[in_search_order(number, matchings.size())];
        matching.delay = delay;
        for (std::size_t step = 0; step < matching.route.size(); ++step) {
            const std::size_t leg = in_search_order(step, matching.route.size());
            if (!matching.violations[leg]) is_permitted &= time_leg(query, matching.route[leg], delay);
            delay += matching.route[leg].cost.duration;
        }
    }
    return is_permitted;
}

/// Matches a trace with no timestamps, for a request with a time. A first match with the timed bans lifted
/// tells when the vehicle was at each point, and is repeated with those times if it breaks a ban.
std::vector<Matching> match_by_durations(const CheckedRequest& request, std::span<TracePoint> trace,
                                         const MatchOptions& options) {
    const Query query = request.query();
    std::vector<Matching> matchings = match_trace(query.with_clock_stopped(), trace, options);
    if (time_in_turn(query, matchings)) return matchings;

    for (const Matching& matching : matchings)
        for (std::size_t leg = 0; leg < matching.route.size(); ++leg)
            trace[matching.points[leg + 1]].delay = matching.route[leg].cost.duration;
    for (std::size_t at = 1; at < trace.size(); ++at) trace[at].delay += trace[at - 1].delay;
    const TravelTime time = *query.rules.time;
    const UtcTime departure = query.clock().after(time.moment, time.is_arrival ? trace.back().delay : 0);
    matchings = match_trace(departing_at(request, departure), trace, options);
    time_in_turn(query, matchings);
    return matchings;
}

/// Sets the times of a matching and its legs to those of their points. The trace begins at `start`.
void set_recorded_times(const Graph& graph, std::span<const TracePoint> trace, UtcTime start,
                        const Matching& matching, std::span<const std::size_t> leg_ends,
                        Itinerary& itinerary) {
    const auto time_at = [&](std::size_t at) {
        const Waypoint& waypoint = matching.waypoints[at];
        const UtcTime then =
            start + span_of(std::min(*trace[matching.points[at]].time - *trace.front().time, 1e9));
        return ZonedTime{then, time_zone_of(graph, waypoint.road, waypoint.location).period_at(then).offset};
    };
    for (std::size_t leg = 0; leg < itinerary.legs.size(); ++leg) {
        itinerary.legs[leg].departure = time_at(leg_ends.empty() ? leg : leg_ends[leg]);
        itinerary.legs[leg].arrival = time_at(leg_ends.empty() ? leg + 1 : leg_ends[leg + 1]);
    }
    itinerary.departure = itinerary.legs.front().departure;
    itinerary.arrival = itinerary.legs.back().arrival;
}

}  // namespace

MatchResult Router::match(const MatchRequest& asked, const Deadline& deadline) const {
    CheckedRequest request = check_request("match", *state_, asked.rules, asked.trace, limits().trace_points,
                                           deadline, Journey::none);
    const ItineraryMaker maker{request, asked.detail, state_->languages};
    check_timestamps(asked);
    const std::optional<TimeWindow> driven = time_driven(request, asked.timestamps);
    if (driven) request.set_roads_during(*driven);
    if (!asked.leg_ends.empty()) checked_leg_ends(asked.leg_ends, asked.trace.size());
    request.set_closures(asked.rules, limits());

    std::vector<TracePoint> trace = trace_of(request, asked);
    const MatchOptions options{asked.splits_at_gaps, asked.tidies};
    const bool wants_times = request.rules.time.has_value();
    const Query query = driven ? departing_at(request, driven->first) : request.query();
    const std::vector<Matching> matchings = driven        ? match_by_timestamps(query, trace, options)
                                            : wants_times ? match_by_durations(request, trace, options)
                                                          : match_trace(query, trace, options);
    if (matchings.empty()) throw nothing_matched_error(request, trace);
    const std::vector<std::size_t> leg_ends = matched_leg_ends(trace, matchings.front());

    // The directions see the roads as the matching did, and the times come from the trace.
    if (driven) request.rules = query.with_clock_stopped().rules;
    auto result = request.result<MatchResult>();
    add_match_warnings(query, trace, matchings, result.warnings);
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
        if (driven && wants_times)
            set_recorded_times(request.graph(), trace, driven->first, matching, leg_ends,
                               result.matchings.back());
    }
    return result;
}

}  // namespace sidestep
