#pragma once

#include <optional>
#include <vector>

#include "router/service/request_penalties.hpp"

namespace sidestep {

/// A route, and the waypoints that its stops snapped to.
struct FoundRoute {
    std::vector<Waypoint> waypoints;
    Route paths;
};

/// The parameters that the services `route`, `trip` and `compare` share.
struct RouteParameters {
    /// Whether the route keeps its direction at a waypoint. Empty for the profile's default.
    std::optional<bool> continue_straight;
    PenaltyParameters penalties;
};

/// Snaps a request's stops under `rules`, and finds the route through them. It does not say why there is
/// none.
std::optional<FoundRoute> route_through_stops(const BaseParameters& request, const Rules& rules,
                                              const RequestPenalties& penalties, bool continue_straight);

/// Snaps a request's stops, and finds the route through them in order.
class RouteFinder {
public:
    /// Both arguments must outlive this.
    RouteFinder(const BaseParameters& request, const RouteParameters& parameters)
        : request_{request},
          continue_straight_{parameters.continue_straight.value_or(request.catalog().continue_straight)},
          penalties_{request, parameters.penalties} {}

    Query query() const { return request_.query(penalties_.penalties()); }

    /// The route under the request's rules. Throws `NoSegment`, or `NoRoute` with the rules that block it.
    FoundRoute find() const;
    /// The route under other rules, which can snap the stops to other roads.
    std::optional<FoundRoute> find(const Rules& rules) const {
        return route_through_stops(request_, rules, penalties_, continue_straight_);
    }

private:
    void check_snapping() const;
    std::vector<std::size_t> blamed_stops() const;

    const BaseParameters& request_;
    bool continue_straight_;
    RequestPenalties penalties_;
};

}  // namespace sidestep
