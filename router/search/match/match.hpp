#pragma once

#include <optional>
#include <span>
#include <vector>

#include "router/search/engine/query.hpp"
#include "router/search/model/waypoint.hpp"

namespace sidestep {

/// One fix of a GPS trace.
struct TracePoint {
    /// Its radius is ignored.
    Stop stop;
    /// The standard deviation of its error, in metres. Above 0.
    double accuracy;
    /// Seconds. Either all points have one, and it never falls, or none has.
    std::optional<double> time;
    /// It is neither tidied away nor taken for an outlier.
    bool is_required = false;

    /// How far from it the true road may lie.
    double search_radius() const { return 4 * accuracy; }
    Stop search_area() const { return {stop.location, search_radius(), stop.bearing, stop.approach, true}; }
};

struct MatchOptions {
    /// Ends a matching at a long pause between two times.
    bool splits_at_gaps = true;
    /// Leaves out points that follow another closely.
    bool tidies = false;
};

/// The likeliest way along a part of a trace.
struct Matching {
    /// For each of two or more matched points: its position in the trace, its place on the road, and how many
    /// other roads or directions were likely too, judging by the trace up to there.
    std::vector<std::size_t> points;
    std::vector<Waypoint> waypoints;
    std::vector<std::size_t> alternatives;
    Route route;
    /// From 0 to 1.
    double confidence = 0;
};

/// The accuracy to assume where none is given: 5 m, or up to 12 m for a long trace that keeps off the roads.
double estimate_accuracy(const Query& query, std::span<const Stop> stops);

/// In the order of the trace. A point is in at most one.
std::vector<Matching> match_trace(const Query& query, std::span<const TracePoint> trace,
                                  const MatchOptions& options);

}  // namespace sidestep
