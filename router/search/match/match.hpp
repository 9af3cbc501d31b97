#pragma once

#include <optional>
#include <span>
#include <vector>

#include "router/search/engine.hpp"
#include "router/search/match/violations.hpp"
#include "router/search/snap/waypoint.hpp"

namespace sidestep {

/// One fix of a GPS trace.
struct TracePoint {
    /// The location, bearing and approach. `search_radius` replaces the stop's own radius.
    Stop stop;
    /// The standard deviation of the location's error, in metres. Must be positive.
    double accuracy;
    /// The timestamp in seconds. Either no point of a trace has one, or all do and they never decrease.
    std::optional<double> time;
    /// Whether the point must be kept, and not dropped by `tidies` or as an outlier.
    bool is_required = false;
    /// For a query with a time, which must be one of departure: the ticks from that time to this point.
    std::uint64_t delay = 0;

    /// The maximum distance from the point to its road, in metres.
    double search_radius() const { return 4 * accuracy; }
    Stop search_area() const { return {stop.location, search_radius(), stop.bearing, stop.approach, true}; }
};

/// How a trace is prepared for matching: OSRM's `gaps` and `tidy`.
struct MatchOptions {
    /// Whether a long pause between two timestamps ends a matching.
    bool splits_at_gaps = true;
    /// Whether points that closely follow another, in space or time, are dropped.
    bool tidies = false;
};

/// The most likely route for one connected part of a trace.
struct Matching {
    /// For each of two or more matched points: its index in the trace, its waypoint, and how many other roads
    /// or directions were also likely, given the trace up to that point.
    std::vector<std::size_t> points;
    std::vector<Waypoint> waypoints;
    std::vector<std::size_t> alternatives;
    Route route;
    /// For each path of `route`, what the map forbids on it, if anything.
    std::vector<std::optional<Violation>> violations;
    /// From 0 to 1.
    double confidence = 0;
    /// Whether it is the first matching after a long pause.
    bool follows_pause = false;
    /// For a query with a time: the ticks that other matchings take between that time and this one.
    std::uint64_t delay = 0;
};

/// Estimates the GPS error in metres for a trace that states none: 5, or up to 12 for a long trace whose
/// points lie far from the roads.
double estimate_accuracy(const Query& query, std::span<const Stop> stops);

/// Matches a trace to the roads. The matchings are in trace order, and no point is in two of them. Each has
/// some length, and only legs that are possible in their time. The paths have the costs of a query with no
/// time.
std::vector<Matching> match_trace(const Query& query, std::span<const TracePoint> trace,
                                  const MatchOptions& options);

}  // namespace sidestep
