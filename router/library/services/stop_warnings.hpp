#pragma once

#include "router/library/services/checked_request.hpp"

namespace sidestep {

/// The roads that a request's vehicle has access to at all: with no size, load, avoided label, timed ban or
/// traffic.
class RuleFreeRoads {
public:
    explicit RuleFreeRoads(const CheckedRequest& request);

    std::optional<Waypoint> nearest(const Stop& stop) const;
    /// The metres from a stop's nearest road to `served`, or 0 if the map alone would put the stop there.
    double metres_moved(const Waypoint& served) const;

private:
    Graph graph_;
    Query query_;
};

/// Whether a waypoint is over 1 km from its stop, and the stop has no radius that allows it.
bool is_far_from_stop(const Waypoint& waypoint);
/// Adds a warning for each waypoint that `is_far_from_stop`.
void warn_of_far_stops(std::vector<Warning>& warnings, std::span<const Waypoint> waypoints);
/// Adds those warnings, and one for each waypoint that a rule has moved, furthest first. `served` has the
/// waypoint of each stop after the search, which may move them.
void warn_of_stops(std::vector<Warning>& warnings, const CheckedRequest& request,
                   std::span<const Waypoint> served);

/// Adds a warning if the stop at an end of the route has a service time. `first` and `last` are their
/// numbers.
void warn_of_service_at_ends(CheckedRequest& request, std::size_t first, std::size_t last);

}  // namespace sidestep
