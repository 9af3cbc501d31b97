#include "router/search/match/match.hpp"

#include <algorithm>
#include <cmath>

#include "base/util/arrays.hpp"
#include "dataset/graph/path.hpp"
#include "router/search/match/viterbi.hpp"

namespace sidestep {
namespace {

/// The median speed of the roads nearest to the points, in centimetres a tick.
double road_speed_along(const Graph& graph, std::span<const Observation> run) {
    std::vector<double> speeds;
    speeds.reserve(run.size());
    for (const Observation& observation : run) {
        const NodeId node = std::ranges::min(observation.candidates, {}, [](const auto& candidate) {
                                return std::pair{candidate.metres, !candidate.is_lawful};
                            }).position.node;
        const Cost cost = graph[node].cost;
        if (cost.is_finite() && cost.duration > 0)
            speeds.push_back(static_cast<double>(cost.length) / cost.duration);
    }
    return median_of(std::move(speeds));
}

Waypoint matched_waypoint(const Graph& graph, const Stop& stop, Position position) {
    position.node = graph.original(position.node);
    const Coordinate location = location_of(graph, position);
    return {stop,
            location,
            metres_between(stop.location, location),
            graph.road_of(position.node),
            segment_number_at(graph, position),
            {position},
            {position}};
}

/// A confidence from 0 to 1. Rival routes, violations, points that are left out, and points further off than
/// their accuracy suggests lower it.
double confidence_in(const Matching& matching, std::span<const Observation> run,
                     std::span<const MatchedObservation> sequence) {
    double variance = 0;
    double sure_length = 0;
    for (std::size_t at = 0; at < sequence.size(); ++at) {
        const double accuracy = run[sequence[at].observation].point->accuracy;
        variance += std::pow(matching.waypoints[at].metres / accuracy, 2) / sequence.size();
        if (at > 0) sure_length += sequence[at].sure_length * (matching.violations[at - 1] ? 0.75 : 1);
    }
    const double points =
        run[sequence.back().observation].steps - run[sequence.front().observation].steps + 1;
    return sequence.size() / points * std::exp(-std::max(0.0, variance - 1) / 4) *
           std::pow(std::min(1.0, sure_length / total_cost_of(matching.route).length), 2);
}

/// Nullopt if the vehicle does not move.
std::optional<Matching> to_matching(const Query& query, std::span<const TracePoint> trace,
                                    std::span<const Observation> run,
                                    std::span<MatchedObservation> sequence) {
    constexpr double min_centimetres = 10;
    Matching matching;
    for (MatchedObservation& step : sequence) {
        const TracePoint* point = run[step.observation].point;
        matching.points.push_back(point - trace.data());
        matching.waypoints.push_back(matched_waypoint(query.graph(), point->stop, step.position));
        matching.alternatives.push_back(step.alternatives);
        if (step.path.nodes.empty()) continue;
        matching.route.push_back(std::move(step.path));
        matching.violations.push_back(std::move(step.violation));
    }
    if (total_cost_of(matching.route).length < min_centimetres) return std::nullopt;
    matching.confidence = confidence_in(matching, run, sequence);
    return matching;
}

}  // namespace

double estimate_accuracy(const Query& query, std::span<const Stop> stops) {
    constexpr double default_accuracy = 5;
    constexpr double max_accuracy = 12;
    constexpr std::size_t min_samples = 20;
    // The factor is 1.48 for a normal distribution, and higher here since the nearest road may not be the
    // true one.
    constexpr double deviations_per_median = 1.7;
    if (stops.size() < min_samples) return default_accuracy;
    const CandidateFinder finder{query};
    std::vector<double> distances;
    for (std::size_t at = 0; at < stops.size(); at += 1 + stops.size() / 100)
        distances.push_back(finder.metres_to_road(stops[at].location, max_accuracy));
    const double median = median_of(std::move(distances));
    // A trace that is mostly far from any road is not noisy, but somewhere else.
    return median < max_accuracy ? std::clamp(deviations_per_median * median, default_accuracy, max_accuracy)
                                 : default_accuracy;
}

std::vector<Matching> match_trace(const Query& query, std::span<const TracePoint> trace,
                                  const MatchOptions& options) {
    std::vector<Matching> matchings;
    for (const auto& run : observations_of(query, trace, options)) {
        auto sequence = viterbi_path(query, run, road_speed_along(query.graph(), run));
        const std::size_t earlier = matchings.size();
        for (auto first = sequence.begin(), end = first; first != sequence.end(); first = end) {
            end = std::find_if(first + 1, sequence.end(),
                               [](const auto& step) { return step.path.nodes.empty(); });
            if (auto matching = to_matching(query, trace, run, {first, end}))
                matchings.push_back(std::move(*matching));
        }
        if (earlier > 0 && matchings.size() > earlier) matchings[earlier].follows_pause = true;
    }
    return matchings;
}

}  // namespace sidestep
