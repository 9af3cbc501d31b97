#pragma once

#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "router/api/reply/route_writer.hpp"
#include "router/service/penalties.hpp"

namespace sidestep {

inline constexpr Option continue_straight_option{
    "continue_straight", Option::Kind::choice,
    "Whether the route keeps its direction at a waypoint. The default is the profile's.", "default",
    "default|true|false"};

/// A route, and where its stops snapped.
struct FoundRoute {
    std::vector<Waypoint> waypoints;
    Route paths;
};

/// Finds routes through a request's stops, in order, for a service that takes `continue_straight_option`,
/// `discourage_option` and `avoid_area_option`.
class RouteFinder {
public:
    explicit RouteFinder(const Request& request);

    Query query() const { return request_.query(detours_.penalties()); }
    /// Under the request's rules. Throws `NoSegment`, or `NoRoute` with what blocks it.
    FoundRoute find() const;
    /// Under other rules, which can snap the stops to other roads.
    std::optional<FoundRoute> find(const Rules& rules) const { return find(rules, detours_.penalties()); }

private:
    std::optional<FoundRoute> find(const Rules& rules, const Penalties* penalties) const;
    void check_snapping() const;

    const Request& request_;
    bool continue_straight_;
    Detours detours_;
};

/// The whole reply of `route`, in either format, with the waypoints of the first route. `write_own_fields(n)`
/// adds members to the nth.
void write_routes(RouteWriter& json, Format format, std::span<const FoundRoute> routes,
                  std::span<const std::size_t> leg_ends,
                  const std::function<void(std::size_t)>& write_own_fields);

}  // namespace sidestep
