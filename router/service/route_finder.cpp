#include "router/service/route.hpp"

#include <cmath>

#include "router/search/route/route.hpp"
#include "router/search/snap/snap.hpp"
#include "router/service/blocked_by.hpp"
#include "router/service/snapping.hpp"

namespace sidestep {
namespace {

bool read_continue_straight(const Request& request) {
    enum class Choice : std::uint8_t { as_profile, yes, no };
    const auto choice = request.options.choice<Choice>(continue_straight_option);
    return choice == Choice::as_profile ? request.catalog().continue_straight : choice == Choice::yes;
}

}  // namespace

RouteFinder::RouteFinder(const Request& request)
    : request_{request}, continue_straight_{read_continue_straight(request)}, detours_{request} {}

FoundRoute RouteFinder::find() const {
    if (auto found = find(request_.rules)) return *std::move(found);
    check_snapping();
    // What is only discouraged blocks nothing, and would slow each trial.
    const Penalties areas{.closures = detours_.penalties() ? detours_.penalties()->closures
                                                           : std::vector<Penalties::Closure>{}};
    throw no_route_error(request_, !areas.empty(), [&](const Rules& rules, bool keeps_areas) {
        return find(rules, keeps_areas && !areas.empty() ? &areas : nullptr).has_value();
    });
}

std::optional<FoundRoute> RouteFinder::find(const Rules& rules, const Penalties* penalties) const {
    const Query query{request_.engine, rules, penalties, request_.deadline};
    FoundRoute found;
    found.waypoints.reserve(request_.stops.size());
    for (const Stop& stop : request_.stops) {
        request_.deadline.check();
        auto waypoint = snap(query.graph(), rules, stop, query.deadline);
        if (waypoint && penalties) waypoint = detours_.outside_areas(query, *std::move(waypoint));
        if (!waypoint) return std::nullopt;
        found.waypoints.push_back(*std::move(waypoint));
    }
    auto paths = find_route(query, found.waypoints, continue_straight_);
    if (!paths) return std::nullopt;
    found.paths = *std::move(paths);
    return found;
}

/// A stop that no road at all suits is left to `no_route_error`, since the rules are to blame.
void RouteFinder::check_snapping() const {
    for (std::size_t at = 0; at < request_.stops.size(); ++at) {
        const Stop& stop = request_.stops[at];
        request_.deadline.check();
        if ((std::isfinite(stop.radius) || stop.bearing) &&
            !snap(request_.graph(), request_.rules, stop, request_.deadline))
            throw no_segment_error(request_, at);
    }
}

void write_routes(RouteWriter& json, Format format, std::span<const FoundRoute> routes,
                  std::span<const std::size_t> leg_ends,
                  const std::function<void(std::size_t)>& write_own_fields) {
    const auto itinerary = [&](std::size_t at) {
        return Itinerary{routes[at].paths, routes[at].waypoints, leg_ends};
    };
    const std::vector<Waypoint>& waypoints = routes.front().waypoints;
    if (format == Format::geojson)
        return json.feature_collection([&] {
            for (std::size_t at = 0; at < routes.size(); ++at)
                json.route_feature(itinerary(at), [&] { write_own_fields(at); });
            for (const std::size_t at : leg_ends)
                json.waypoint_feature(waypoints[at], [&] {
                    json.key("waypoint_index").integer(static_cast<std::int64_t>(at));
                });
        });
    json.ok([&] {
        json.key("routes").array([&] {
            for (std::size_t at = 0; at < routes.size(); ++at)
                json.object([&] {
                    json.route_fields(itinerary(at));
                    write_own_fields(at);
                });
        });
        if (json.wants_waypoints())
            json.key("waypoints").array(leg_ends, [&](std::size_t at) {
                json.object([&] { json.waypoint_fields(waypoints[at]); });
            });
    });
}

}  // namespace sidestep
