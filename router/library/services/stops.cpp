#include "router/library/services/stops.hpp"

#include <tbb/parallel_for.h>

#include <algorithm>
#include <numeric>

#include "dataset/graph/road_time_zone.hpp"
#include "router/library/services/stop_warnings.hpp"
#include "router/search/snap/resnap.hpp"

namespace sidestep {
namespace {

bool fits_when_swapped(Degrees point, const Box& bounds) {
    constexpr double margin_metres = 1'000;
    return is_on_earth({point.lat, point.lon}) &&
           metres_outside(bounds, Coordinate::from_degrees(point.lat, point.lon)) <= margin_metres;
}

Coordinate checked_location(Degrees point, std::size_t position, const Box& bounds) {
    constexpr double far_metres = 20'000;
    constexpr std::string_view swap_advice =
        " With longitude and latitude swapped it is on the map: write the longitude first.";
    if (!is_on_earth(point))
        throw RequestError{
            error_code::invalid_value,
            "Coordinate {} is {},{}, but a longitude lies from -180 to 180 and a latitude from "
            "-90 to 90.{}",
            position,
            point.lon,
            point.lat,
            fits_when_swapped(point, bounds) ? swap_advice : ""}
            .blaming({position});
    const Coordinate location = Coordinate::from_degrees(point.lon, point.lat);
    if (!bounds.contains(location) && metres_outside(bounds, location) > far_metres &&
        fits_when_swapped(point, bounds))
        throw RequestError{
            error_code::no_segment,
            "Could not find a matching segment for coordinate {}: {},{} is far outside the map.{}",
            position,
            point.lon,
            point.lat,
            swap_advice}
            .blaming({position});
    return location;
}

void check_constraints(const Location& location, std::size_t position) {
    const auto is_within = [](double number, double max) { return number >= 0 && number <= max; };
    const BearingRange bearing = location.bearing.value_or(BearingRange{});
    if (!is_within(location.radius.value_or(0), INFINITY) || !is_within(bearing.bearing, 360) ||
        !is_within(bearing.range, 180))
        throw RequestError{
            error_code::invalid_options,
            "Coordinate {} needs a radius of at least 0, a bearing from 0 to 360 and a range from 0 to 180.",
            position}
            .blaming({position});
    if (!is_within(location.service_time, max_service_time))
        throw RequestError{error_code::invalid_value,
                           "Coordinate {} needs a service time from 0 to {} seconds.", position,
                           max_service_time}
            .blaming({position});
}

RequestError inside_area_error(const CheckedRequest& request, std::string_view what, std::size_t stop,
                               Coordinate point) {
    const auto area = std::ranges::find_if(
        *request.areas, [&](const Area& polygons) { return Region{polygons}.contains(point); });
    RequestError error{error_code::no_route,
                       "{} {} lies inside avoid_area {}, counting from 0. Move one of them.", what, stop,
                       area - request.areas->begin()};
    error.blocked_by.emplace_back("avoid_area");
    error.coordinates = {stop};
    return error;
}

/// Throws `NoSegment` for the first stop that has no road. If `may_be_unserved`, a stop whose radius holds
/// only roads that the rules close gets a waypoint that `is_unserved` instead.
std::vector<Waypoint> snap_to_nearest_roads(const CheckedRequest& request, bool may_be_unserved) {
    constexpr std::size_t stops_per_task = 64;
    std::vector<std::optional<Waypoint>> snapped(request.stops.size());
    const auto snap_range = [&](const tbb::blocked_range<std::size_t>& range) {
        for (std::size_t at = range.begin(); at != range.end(); ++at) {
            request.deadline->check();
            snapped[at] = snap(request.graph(), request.rules, request.stops[at], *request.deadline);
            if (!snapped[at] && may_be_unserved && std::isfinite(request.stops[at].radius))
                if ((snapped[at] = RuleFreeRoads{request}.nearest(request.stops[at])))
                    snapped[at]->is_unserved = true;
            if (!snapped[at]) break;
        }
    };
    const tbb::blocked_range<std::size_t> all{0, snapped.size(), stops_per_task};
    if (all.is_divisible())
        tbb::parallel_for(all, snap_range);
    else
        snap_range(all);

    std::vector<Waypoint> waypoints;
    waypoints.reserve(snapped.size());
    for (auto& waypoint : snapped) {
        if (!waypoint) throw no_segment_error(request, waypoints.size());
        waypoints.push_back(*std::move(waypoint));
    }
    return waypoints;
}

/// Moves the waypoint of a stop off a road that the request avoids. Returns the error if no other is near.
std::optional<RequestError> leave_avoided_road(const CheckedRequest& request, std::size_t stop,
                                               Waypoint& waypoint) {
    if (!request.penalties ||
        !request.penalties->closes(request.graph(), waypoint.road, waypoint.segment, waypoint.location))
        return std::nullopt;
    if (auto moved = move_to_open_road(request.query(), waypoint)) {
        waypoint = *std::move(moved);
        return std::nullopt;
    }
    if (request.penalties->area && request.penalties->area->contains(waypoint.location))
        return inside_area_error(request, "Every road near waypoint", stop, waypoint.location);
    RequestError error{error_code::no_route, "Every road near waypoint {} is in avoid_ways.", stop};
    error.blocked_by.emplace_back("avoid_ways");
    return std::move(error).blaming({stop});
}

/// A generous estimate: ten minutes, and the straight line at a third of the top speed, or a sixth at first.
std::chrono::duration<double> longest_journey(const CheckedRequest& request, Journey journey) {
    if (journey == Journey::none) return {};
    Box all;
    double metres = 0;
    double service_time = 0;
    for (std::size_t at = 0; at < request.stops.size(); ++at) {
        all.extend(request.stops[at].location);
        service_time += request.stops[at].service_time;
        if (at > 0) metres += metres_between(request.stops[at - 1].location, request.stops[at].location);
    }
    if (journey == Journey::between_any_two) metres = metres_between(all.min, all.max);
    const double top_speed = request.catalog().metrics[request.engine->metric().speeds].top_speed;
    return std::chrono::duration<double>{
        600 + service_time + 3 * 3.6 * (metres + std::min(metres, 20'000.0)) / std::max(top_speed, 5.0)};
}

}  // namespace

void check_stop_count(std::size_t count, std::size_t max) {
    if (count > max)
        throw RequestError{error_code::too_big,
                           "The request has {} coordinates, and the limit is {}. Split it, or raise the "
                           "server's limit.",
                           count, max};
}

void CheckedRequest::set_stops(std::span<const Location> locations, Journey journey) {
    stops.clear();
    stops.reserve(locations.size());
    for (const Location& location : locations) {
        check_constraints(location, stops.size());
        stops.push_back(
            {.location = checked_location({location.lon, location.lat}, stops.size(), catalog().bounds),
             .radius = location.radius.value_or(INFINITY),
             .bearing = location.bearing,
             .approach = location.approach,
             .snaps_to_any = snapping == Snapping::any,
             .moves_to_reachable = snapping == Snapping::reachable,
             .is_radius_unlimited = location.radius == INFINITY,
             .service_time = location.service_time});
    }
    if (rules.time && local_time && !stops.empty()) {
        const Coordinate place = (rules.time->is_arrival ? stops.back() : stops.front()).location;
        // The road's country settles the zone near a border, where the zones' own boundaries are coarse.
        const auto near =
            snap(engine->dataset().graph(), rules, {.location = place, .radius = 1000}, *deadline);
        const TimeZone zone = near ? time_zone_of(graph(), near->road, place) : TimeZone::at(place);
        rules.time->moment = zone.to_utc({*local_time});
    }
    if (road_state) set_roads(longest_journey(*this, journey));
}

CheckedRequest check_request(std::string_view service, const RouterState& router, const RoutingRules& rules,
                             std::span<const Location> stops, std::size_t max, const Deadline& deadline,
                             Journey journey) {
    check_stop_count(stops.size(), max);
    CheckedRequest request = CheckedRequest::of(router, rules, stops, deadline);
    request.set_stops(stops, journey);
    if (stops.size() < 2)
        throw RequestError{error_code::invalid_options,
                           "The {} service takes at least 2 coordinates, not {}.", service, stops.size()};
    return request;
}

CheckedRequest check_request(const RouterState& router, const RoutingRules& rules, const Location& stop,
                             const Deadline& deadline) {
    CheckedRequest request = CheckedRequest::of(router, rules, {&stop, 1}, deadline);
    request.set_stops({&stop, 1}, Journey::none);
    return request;
}

std::vector<std::size_t> checked_positions(std::string_view option, std::span<const std::size_t> positions,
                                           std::size_t stop_count) {
    for (const std::size_t position : positions)
        if (position >= stop_count)
            throw RequestError{error_code::invalid_options,
                               "Option {} names coordinate {}, but they are numbered from 0 to {}.", option,
                               position, stop_count - 1};
    if (!positions.empty()) return {positions.begin(), positions.end()};
    std::vector<std::size_t> all(stop_count);
    std::iota(all.begin(), all.end(), 0);
    return all;
}

std::vector<std::size_t> checked_leg_ends(std::span<const std::size_t> positions, std::size_t stop_count) {
    auto ends = checked_positions("waypoints", positions, stop_count);
    if (ends.front() != 0 || ends.back() + 1 != stop_count ||
        std::ranges::adjacent_find(ends, std::greater_equal{}) != ends.end())
        throw RequestError{error_code::invalid_value,
                           "Option waypoints must rise from the first coordinate, 0, to the last, {}.",
                           stop_count - 1};
    return ends;
}

void refuse_stops_in_areas(const CheckedRequest& request) {
    if (!request.penalties || !request.penalties->area) return;
    for (std::size_t stop = 0; stop < request.stops.size(); ++stop) {
        request.deadline->check();
        if (const Coordinate point = request.stops[stop].location; request.penalties->area->contains(point))
            throw inside_area_error(request, "Waypoint", stop, point);
    }
}

std::optional<Waypoint> snap_stop(const Query& query, const Stop& stop) {
    auto waypoint = snap(query.graph(), query.rules, stop, query.deadline);
    return waypoint ? move_to_open_road(query, *std::move(waypoint)) : std::nullopt;
}

std::vector<Waypoint> snap_stops(const CheckedRequest& request) {
    refuse_stops_in_areas(request);
    std::vector<Waypoint> waypoints = snap_to_nearest_roads(request, false);
    for (std::size_t stop = 0; stop < waypoints.size(); ++stop)
        if (auto error = leave_avoided_road(request, stop, waypoints[stop])) throw *std::move(error);
    return waypoints;
}

std::vector<Waypoint> snap_table_stops(CheckedRequest& request) {
    constexpr std::size_t max_warnings = 100;
    std::vector<Waypoint> waypoints = snap_to_nearest_roads(request, true);
    for (std::size_t stop = 0; stop < waypoints.size(); ++stop) {
        Waypoint& waypoint = waypoints[stop];
        if (!request.penalties && !waypoint.is_unserved) continue;
        request.deadline->check();
        const auto error =
            waypoint.is_unserved ? no_segment_error(request, stop)
            : request.penalties->area && request.penalties->area->contains(waypoint.stop.location)
                ? inside_area_error(request, "Waypoint", stop, waypoint.stop.location)
                : leave_avoided_road(request, stop, waypoint);
        if (!error) continue;
        waypoint.departures = waypoint.arrivals = {};
        waypoint.is_unserved = true;
        if (request.warnings.size() < max_warnings)
            request.warnings.push_back(
                {warning_code::unserved_stop, fmt::format("{} Its cells are null.", error->what()), stop});
    }
    return waypoints;
}

RequestError no_segment_error(const CheckedRequest& request, std::size_t position) {
    const Stop& stop = request.stops[position];
    const bool has_radius = std::isfinite(stop.radius);
    // VROOM reads the number that follows these first words.
    return RequestError{
        error_code::no_segment,
        "Could not find a matching segment for coordinate {}: no road that the request allows lies {}{}. {}",
        position,
        has_radius ? fmt::format("within {} m", stop.radius) : "on the map",
        stop.bearing ? " in that direction" : "",
        has_radius     ? "Move the point, or widen radiuses."
        : stop.bearing ? "Widen bearings."
                       : "Avoid fewer labels, or give a smaller size."}
        .blaming({position});
}

SnappedLocation location_of(const Graph& graph, const Waypoint& waypoint) {
    return {waypoint.location, waypoint.metres, std::string{graph[graph[graph[waypoint.road].way].name]}};
}

}  // namespace sidestep
