#include "router/library/services/route.hpp"

#include <algorithm>

#include "router/library/services/blocked_by.hpp"
#include "router/library/services/stop_warnings.hpp"
#include "router/library/services/stops.hpp"
#include "router/search/route/route.hpp"
#include "router/search/snap/resnap.hpp"

namespace sidestep {
namespace {

/// Which end of a leg with no route to blame: the one on a small component, or else the more confined, or
/// else both. `first` is the index of the leg's first stop.
std::vector<std::size_t> blamed_ends(const Query& query, const Waypoint& from, const Waypoint& to,
                                     std::size_t first) {
    const auto connectivity_at = [&](Position at) {
        return query.graph().connectivity_of(at.node, query.rules.vehicle);
    };
    const bool leaves =
        std::ranges::any_of(from.departures, [&](Position at) { return connectivity_at(at).leaves != 0; });
    const bool arrives =
        std::ranges::any_of(to.arrivals, [&](Position at) { return connectivity_at(at).arrives != 0; });
    if (leaves != arrives) return {leaves ? first + 1 : first};
    const std::uint64_t outward = extent_of(query, from, Role::source);
    const std::uint64_t inward = extent_of(query, to, Role::target);
    if (outward == inward) return {first, first + 1};
    return {outward < inward ? first : first + 1};
}

/// The first stop that has no road, or else the blamed ends of the first leg that has no route on its own.
std::vector<std::size_t> blamed_stops(const CheckedRequest& request) {
    const Query whole = request.query();
    std::optional<Waypoint> previous;
    for (std::size_t at = 0; at < request.stops.size(); ++at) {
        request.deadline->check();
        auto waypoint = snap_stop(whole, request.stops[at]);
        if (!waypoint) return {at};
        if (previous) {
            std::array leg{*previous, *waypoint};
            if (request.stops.size() == 2 || !find_route(whole, leg, false))
                return blamed_ends(whole, *previous, *waypoint, at - 1);
        }
        previous = std::move(waypoint);
    }
    return {};
}

/// Throws `NoSegment` for a stop whose radius or bearing finds no road. A stop with neither can fail only
/// through the rules, so it is left to `no_route_error`.
void refuse_unmet_constraints(const CheckedRequest& request) {
    for (std::size_t at = 0; at < request.stops.size(); ++at) {
        const Stop& stop = request.stops[at];
        request.deadline->check();
        if ((std::isfinite(stop.radius) || stop.bearing) &&
            !snap(request.graph(), request.rules, stop, *request.deadline))
            throw no_segment_error(request, at);
    }
}

/// What `route` and `compare` share: the checks before the search, and the result after it.
struct RouteJob {
    RouteJob(std::string_view service, const RouterState& router, const RouteRequest& asked,
             const Deadline& deadline)
        : request{check_request(service, router, asked.rules, asked.stops, router.limits.waypoints,
                                deadline)},
          maker{request, asked.detail, router.languages},
          leg_ends{checked_leg_ends(asked.leg_ends, asked.stops.size())},
          continue_straight{asked.continue_straight.value_or(request.catalog().continue_straight)} {
        request.set_penalties(asked.rules, router.limits);
        warn_of_service_at_ends(request, 0, request.stops.size() - 1);
    }

    RouteResult result_of(std::span<const FoundRoute> routes) const {
        auto result = request.result<RouteResult>();
        warn_of_stops(result.warnings, request, routes.front().waypoints);
        for (const FoundRoute& route : routes)
            result.routes.push_back(maker.make({route.waypoints, route.paths}, leg_ends));
        result.leg_ends = leg_ends;
        for (const std::size_t stop : leg_ends)
            result.waypoints.push_back(location_of(request.graph(), routes.front().waypoints[stop]));
        return result;
    }

    CheckedRequest request;
    ItineraryMaker maker;
    std::vector<std::size_t> leg_ends;
    bool continue_straight;
};

std::vector<std::size_t> compared_labels(std::vector<std::string> names, const Catalog& catalog) {
    constexpr std::size_t max_labels_compared = 6;
    if (names.empty())
        for (const char* name : {"toll", "ferry", "motorway"})
            if (catalog.find_label(name)) names.emplace_back(name);
    std::vector<std::size_t> labels;
    for (const std::string& name : names)
        if (const std::size_t label = label_named("labels", name, catalog);
            std::ranges::count(labels, label) == 0)
            labels.push_back(label);
    if (labels.size() > max_labels_compared)
        throw RequestError{error_code::too_big, "Option labels names {}, and at most {} can be compared.",
                           labels.size(), max_labels_compared};
    return labels;
}

/// A subset of the compared labels, with a bit for each.
using LabelSubset = unsigned;

bool take_same_roads(const Route& a, const Route& b) {
    return std::ranges::equal(a, b, [](const Path& x, const Path& y) {
        return x.nodes == y.nodes && x.start_offset == y.start_offset && x.end_offset == y.end_offset;
    });
}

/// Whether `route` serves some stop over 1 km away, and further away than the unrestricted route `plain`
/// does.
bool falls_short(const FoundRoute& route, const FoundRoute& plain) {
    return !std::ranges::equal(route.waypoints, plain.waypoints,
                               [](const Waypoint& own, const Waypoint& usual) {
                                   return !is_far_from_stop(own) || own.metres <= usual.metres;
                               });
}

Rules rules_avoiding(const CheckedRequest& request, std::span<const std::size_t> labels, LabelSubset subset) {
    const Rules& rules = request.rules;
    LabelChoice avoided = rules.avoided;
    for (std::size_t bit = 0; bit < labels.size(); ++bit)
        if ((subset >> bit & 1U) != 0) avoided.set(labels[bit]);
    return {request.catalog(), rules.vehicle, avoided, rules.allowed, rules.size, rules.load, rules.time};
}

LabelSubset labels_not_met(const CheckedRequest& request, std::span<const std::size_t> labels,
                           const Route& route) {
    const Flags met = flags_along(route);
    const Vehicle& vehicle = request.catalog().vehicles[request.rules.vehicle];
    LabelSubset subset = 0;
    for (std::size_t bit = 0; bit < labels.size(); ++bit)
        if (!met.intersects(vehicle.label_flags[labels[bit]])) subset |= 1U << bit;
    return subset;
}

std::optional<FoundRoute> search_once(const CheckedRequest& request, const Rules& rules,
                                      bool continue_straight) {
    const Query query{*request.engine, rules, request.penalties.get(), *request.deadline};
    FoundRoute found;
    found.waypoints.reserve(request.stops.size());
    for (const Stop& stop : request.stops) {
        request.deadline->check();
        auto waypoint = snap_stop(query, stop);
        if (!waypoint) return std::nullopt;
        found.waypoints.push_back(*std::move(waypoint));
    }
    auto paths = find_route(query, found.waypoints, continue_straight);
    if (!paths) return std::nullopt;
    found.paths = *std::move(paths);
    return found;
}

}  // namespace

std::optional<FoundRoute> try_route(CheckedRequest& request, const Rules& rules, bool continue_straight) {
    auto found = search_once(request, rules, continue_straight);
    const std::uint64_t ticks =
        found ? ticks_of_journey(request.catalog(), found->waypoints, found->paths) : 0;
    if (!request.allow_longer_trip(ticks, !found)) return found;
    return search_once(request, rules, continue_straight);
}

FoundRoute route_or_refuse(CheckedRequest& request, bool continue_straight) {
    refuse_stops_in_areas(request);
    if (auto found = try_route(request, request.rules, continue_straight)) return *std::move(found);
    refuse_unmet_constraints(request);
    const auto find = [&](const Query& looser, std::vector<Waypoint> waypoints) {
        return find_route(looser, waypoints, continue_straight);
    };
    throw no_route_error(request, {find}).blaming(blamed_stops(request));
}

RouteResult Router::route(const RouteRequest& asked, const Deadline& deadline) const {
    constexpr std::size_t max_alternatives = 10;
    RouteJob job{"route", *state_, asked, deadline};
    if (asked.alternatives > max_alternatives)
        throw RequestError{error_code::too_big, "Option alternatives is {}, and the limit is {}.",
                           asked.alternatives, max_alternatives};
    std::vector<FoundRoute> routes;
    routes.push_back(route_or_refuse(job.request, job.continue_straight));
    if (asked.alternatives > 0 && asked.stops.size() == 2) {
        const std::vector<Waypoint> ends = routes.front().waypoints;
        for (Path& path : find_alternatives(job.request.query(), ends[0], ends[1],
                                            routes.front().paths.front(), asked.alternatives))
            routes.push_back({ends, {std::move(path)}});
    }
    return job.result_of(routes);
}

RouteResult Router::compare(const CompareRequest& asked, const Deadline& deadline) const {
    RouteJob job{"compare", *state_, asked.route, deadline};
    CheckedRequest& request = job.request;
    if (asked.route.alternatives > 0)
        throw RequestError{error_code::invalid_options, "The compare service finds its own alternatives."};
    const std::vector<std::size_t> labels = compared_labels(asked.labels, request.catalog());

    std::vector<FoundRoute> routes;
    std::vector<bool> is_answered(std::size_t{1} << labels.size());
    for (LabelSubset subset = 0; subset < is_answered.size(); ++subset) {
        if (is_answered[subset]) continue;
        auto found = subset == 0
                         ? route_or_refuse(request, job.continue_straight)
                         : try_route(request, rules_avoiding(request, labels, subset), job.continue_straight);
        if (!found || (subset != 0 && falls_short(*found, routes.front()))) continue;
        // A route stays the best when labels that it does not meet are avoided too.
        const LabelSubset largest = subset | labels_not_met(request, labels, found->paths);
        for (LabelSubset larger = subset; larger <= largest; ++larger)
            if ((larger & subset) == subset && (larger & ~largest) == 0) is_answered[larger] = true;
        const auto is_same = [&](const FoundRoute& other) {
            return take_same_roads(other.paths, found->paths);
        };
        if (std::ranges::none_of(routes, is_same)) routes.push_back(*std::move(found));
    }
    std::ranges::stable_sort(routes, {},
                             [](const FoundRoute& route) { return total_cost_of(route.paths).duration; });
    RouteResult result = job.result_of(routes);
    for (const FoundRoute& route : routes) {
        const LabelSubset not_met = labels_not_met(request, labels, route.paths);
        auto& avoided = result.avoids.emplace_back();
        for (std::size_t bit = 0; bit < labels.size(); ++bit)
            if ((not_met >> bit & 1U) != 0) avoided.push_back(request.catalog().labels[labels[bit]].name);
    }
    return result;
}

}  // namespace sidestep
