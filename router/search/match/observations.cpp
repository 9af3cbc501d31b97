#include "router/search/match/observations.hpp"

#include <algorithm>
#include <cmath>

#include "base/util/arrays.hpp"

namespace sidestep {
namespace {

constexpr double tidy_metres = 15;
constexpr double tidy_seconds = 5;
constexpr double min_gap_seconds = 60;
constexpr double samples_in_gap = 10;

double metres_apart(const TracePoint& a, const TracePoint& b) {
    return metres_between(a.stop.location, b.stop.location);
}

bool follows_closely(const TracePoint& last, const TracePoint& point) {
    return metres_apart(last, point) < tidy_metres || (point.time && *point.time - *last.time < tidy_seconds);
}

double bend_near(const Graph& graph, const Observation& observation) {
    const NodeId node = std::ranges::min(observation.candidates, {}, &Candidate::metres).position.node;
    const auto points = graph.points_of(graph.road_of(node));
    return std::max(
        0.0, to_metres(graph.nodes[index(node)].length) - metres_between(points.front(), points.back()));
}

/// The bearing from an observation to the first one before or after it that is too far away to be noise.
std::optional<double> heading_away(std::span<const Observation> run, std::ptrdiff_t from,
                                   std::ptrdiff_t step) {
    constexpr std::ptrdiff_t max_lookahead = 60;
    const TracePoint& point = *run[from].point;
    for (auto at = from + step; at >= 0 && at < std::ssize(run) && std::abs(at - from) <= max_lookahead;
         at += step)
        if (metres_apart(point, *run[at].point) > 1.5 * point.search_radius())
            return bearing(point.stop.location, run[at].point->stop.location);
    return std::nullopt;
}

/// Sets each observation's `stride_metres`, `skip_penalty_metres` and `doubles_back` from its neighbours.
void analyse_shape(std::span<Observation> run) {
    std::vector<double> steps;
    for (std::size_t at = 1; at < run.size(); ++at)
        steps.push_back(run[at].steps == run[at - 1].steps + 1
                            ? run[at].trace_metres - run[at - 1].trace_metres
                            : metres_apart(*run[at - 1].point, *run[at].point));
    const double median_step = median_of(steps);
    for (std::size_t at = 0; at < steps.size(); ++at) {
        const double stride = std::max(median_step, steps[at]) / (run[at + 1].steps - run[at].steps);
        run[at].stride_metres = std::max(run[at].stride_metres, stride);
        run[at + 1].stride_metres = stride;
    }
    run.front().skip_penalty_metres = 6 * steps.front();
    run.back().skip_penalty_metres = 6 * steps.back();
    for (std::size_t at = 1; at + 1 < run.size(); ++at) {
        const double without = metres_apart(*run[at - 1].point, *run[at + 1].point);
        run[at].skip_penalty_metres =
            std::min(3 * (steps[at - 1] + steps[at]), 4 * std::max(without, median_step));
        const auto back = heading_away(run, at, -1);
        const auto on = heading_away(run, at, 1);
        run[at].doubles_back = back && on && std::abs(turn_angle(*back, *on)) < 45;
    }
}

/// Sets each observation's speeds. Around a sudden jump, it makes the points cheap to leave out, so that a
/// longer leg can take the jump in.
void analyse_speeds(std::span<Observation> run) {
    constexpr double min_seconds = 5;
    constexpr double min_jump_speed = 24;
    constexpr double max_jump_seconds = 30;
    std::size_t from = 0;
    for (std::size_t at = 1; at < run.size(); ++at) {
        const auto seconds_since = [&](std::size_t other) {
            return *run[at].point->time - *run[other].point->time;
        };
        while (from + 1 < at && seconds_since(from + 1) >= min_seconds) ++from;
        run[at].speed = metres_apart(*run[from].point, *run[at].point) / std::max(seconds_since(from), 0.1);
    }
    run[0].speed = run[1].speed;
    for (std::size_t at = 1; at < run.size(); ++at) {
        const double around =
            std::max(at > 1 ? run[at - 1].speed : 0, at + 1 < run.size() ? run[at + 1].speed : 0);
        run[at].sustained_speed = run.size() == 2 ? run[at].speed : std::min(run[at].speed, around);
        const bool is_short = *run[at].point->time - *run[at - 1].point->time <= max_jump_seconds;
        if (run[at].speed < std::max(is_short ? min_jump_speed : usual_top_speed, 1.25 * around)) continue;
        for (std::size_t near = at < 3 ? 1 : at - 2; near <= at + 1 && near + 1 < run.size(); ++near) {
            const double through = run[near + 1].trace_metres - run[near - 1].trace_metres;
            const double without = metres_apart(*run[near - 1].point, *run[near + 1].point);
            run[near].skip_penalty_metres =
                std::min(run[near].skip_penalty_metres, 3 * std::max(0.0, through - without));
        }
    }
}

/// Sets `clock_seconds` for each observation that has the same timestamp as the one before.
void analyse_clock(std::span<Observation> run) {
    for (std::size_t first = 0, end = 0; first < run.size(); first = end) {
        const double time = *run[first].point->time;
        while (end < run.size() && *run[end].point->time == time) ++end;
        const double seconds = std::max(first > 0 ? time - *run[first - 1].point->time : 0,
                                        end < run.size() ? *run[end].point->time - time : 0);
        for (std::size_t at = first + 1; at < end; ++at) run[at].clock_seconds = seconds;
    }
}

std::vector<std::span<const TracePoint>> split_at_gaps(std::span<const TracePoint> trace) {
    std::vector<double> pauses;
    for (std::size_t at = 1; at < trace.size() && trace[at].time; ++at)
        pauses.push_back(*trace[at].time - *trace[at - 1].time);
    const double longest = std::max(min_gap_seconds, samples_in_gap * median_of(pauses));
    std::vector<std::span<const TracePoint>> parts;
    std::size_t first = 0;
    for (std::size_t at = 0; at < pauses.size(); ++at) {
        if (pauses[at] <= longest) continue;
        parts.push_back(trace.subspan(first, at + 1 - first));
        first = at + 1;
    }
    parts.push_back(trace.subspan(first));
    return parts;
}

/// Drops the repeats of the last point, if the vehicle cannot have come from them to `next`. A receiver that
/// has lost the signal, as in a tunnel, may go on giving its last position.
void drop_stale_points(std::vector<Observation>& run, const TracePoint& next) {
    if (run.size() < 2 || !next.time) return;
    const TracePoint& last = *run.back().point;
    if (run[run.size() - 2].point->stop.location != last.stop.location) return;
    if (metres_apart(last, next) <= usual_top_speed * (*next.time - *last.time) + next.search_radius())
        return;
    while (run.size() > 1 && !run.back().point->is_required &&
           run[run.size() - 2].point->stop.location == last.stop.location)
        run.pop_back();
}

/// How many points after the first of `points` form a spike: a leap of many strides that soon comes back.
std::size_t points_in_spike(std::span<const TracePoint> points, double usual_stride) {
    constexpr std::size_t max_points = 3;
    constexpr double min_metres = 1000;
    constexpr double min_strides = 10;
    if (points.size() < 3) return 0;
    // Most steps are far too short, which needs no trigonometry to tell.
    const Coordinate from = points[0].stop.location;
    const Coordinate to = points[1].stop.location;
    if ((std::abs(units_east(from, to)) + std::abs(std::int64_t{to.y} - from.y)) * metres_per_unit <
        min_metres)
        return 0;
    const double leap = metres_apart(points[0], points[1]);
    const bool has_time = points[0].time && leap <= usual_top_speed * (*points[1].time - *points[0].time);
    if (leap < std::max(min_metres, min_strides * usual_stride) || has_time) return 0;
    for (std::size_t count = 1;
         count <= max_points && count + 1 < points.size() && !points[count].is_required; ++count)
        if (metres_apart(points[count], points[count + 1]) > leap / 2 &&
            metres_apart(points[0], points[count + 1]) < leap / 2)
            return count;
    return 0;
}

std::vector<Observation> observe_part(const Query& query, CandidateFinder& finder,
                                      std::span<const TracePoint> part, bool tidies) {
    std::vector<double> strides;
    for (std::size_t at = 1; at < part.size(); at += 1 + part.size() / 30)
        strides.push_back(metres_apart(part[at - 1], part[at]));
    const double usual_stride = median_of(std::move(strides));
    std::vector<Observation> run;
    run.reserve(part.size());
    const TracePoint* last = part.data();
    std::size_t steps = 0;
    double metres = 0;
    for (std::size_t at = 0; at < part.size(); at += 1 + points_in_spike(part.subspan(at), usual_stride)) {
        const TracePoint& point = part[at];
        query.deadline.check();
        const bool may_drop = tidies && !run.empty() && !point.is_required && &point != &part.back();
        if (may_drop && follows_closely(*run.back().point, point)) continue;
        ++steps;
        auto candidates = finder.near(point);
        // Off the roads, the noise of a dense trace would add up to the length of a detour.
        if (const double step = metres_apart(*last, point);
            !candidates.empty() || step > point.search_radius()) {
            metres += step;
            last = &point;
        }
        if (candidates.empty()) continue;
        const std::size_t kept = run.size();
        drop_stale_points(run, point);
        steps -= kept - run.size();
        run.push_back({&point, std::move(candidates), steps, metres});
        run.back().bend_metres = bend_near(query.graph(), run.back());
    }
    return run;
}

}  // namespace

std::vector<std::vector<Observation>> observations_of(const Query& query, std::span<const TracePoint> trace,
                                                      const MatchOptions& options) {
    std::vector<std::vector<Observation>> runs;
    CandidateFinder finder{query};
    for (const auto part : options.splits_at_gaps ? split_at_gaps(trace) : std::vector{trace}) {
        auto run = observe_part(query, finder, part, options.tidies);
        if (run.size() < 2) continue;
        analyse_shape(run);
        if (run.front().point->time) {
            analyse_speeds(run);
            analyse_clock(run);
        }
        runs.push_back(std::move(run));
    }
    return runs;
}

}  // namespace sidestep
