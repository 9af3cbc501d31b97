#include <algorithm>
#include <cmath>

#include "router/library/services/stop_warnings.hpp"
#include "router/library/services/stops.hpp"
#include "router/search/isochrone/isochrone.hpp"
#include "router/tile/layers.hpp"

namespace sidestep {
namespace {

void check_isochrone_values(std::string_view option, std::span<const double> values, double max) {
    constexpr std::size_t max_count = 30;
    if (values.size() > max_count)
        throw RequestError{error_code::too_big, "Option {} has {} values, and the limit is {}.", option,
                           values.size(), max_count};
    if (!std::ranges::all_of(values, [](double value) { return value > 0; }))
        throw RequestError{error_code::invalid_value, "Option {} takes numbers above 0.", option};
    if (std::ranges::max(values) > max)
        throw RequestError{error_code::too_big, "Option {} asks for {}, and the limit is {}.", option,
                           std::ranges::max(values), max};
}

/// The direction of the search. A time of travel applies at the centre, so it must agree with the direction.
Direction direction_of(const IsochroneRequest& asked) {
    const bool is_reverse = asked.is_reverse.value_or(asked.rules.arrive_by.has_value());
    if (is_reverse ? asked.rules.depart_at : asked.rules.arrive_by)
        throw RequestError{
            error_code::invalid_options,
            "An isochrone takes depart_at to travel from its coordinate, and arrive_by with reverse=true."};
    return is_reverse ? Direction::backward : Direction::forward;
}

}  // namespace

IsochroneResult Router::isochrone(const IsochroneRequest& asked, const Deadline& deadline) const {
    constexpr double metres_per_limit_minute = 2000;
    CheckedRequest request = check_request(*state_, asked.rules, asked.centre, deadline);
    const bool is_by_time = !asked.minutes.empty();
    if (is_by_time == !asked.metres.empty())
        throw RequestError{error_code::invalid_options,
                           "Give either minutes or metres, such as minutes=5,10."};
    const std::vector<double>& values = is_by_time ? asked.minutes : asked.metres;
    check_isochrone_values(is_by_time ? "minutes" : "metres", values,
                           limits().isochrone_minutes * (is_by_time ? 1 : metres_per_limit_minute));
    Budgets budgets{direction_of(asked), is_by_time ? &Cost::duration : &Cost::length};
    request.set_closures(asked.rules, limits());
    // With no time, a search towards the centre has no moment to count back from, and keeps the roads as they
    // are now.
    constexpr double slow_metres_per_minute = 50;
    if (budgets.direction == Direction::forward || request.rules.time)
        request.set_roads(std::chrono::minutes{1} * std::ranges::max(values) /
                          (is_by_time ? 1 : slow_metres_per_minute));

    const double scale = is_by_time ? 60.0 * request.catalog().ticks_per_second : 100.0;
    const auto amount_of = [&](double value) {
        return static_cast<std::uint32_t>(std::min<double>(std::round(value * scale), unreachable));
    };
    for (const double value : values) budgets.amounts.push_back(amount_of(value));
    std::ranges::sort(budgets.amounts);
    std::vector<Waypoint> centre = snap_stops(request);
    const auto areas = find_isochrones(request.query(), centre.front(), budgets);
    warn_of_stops(request.warnings, request, centre);

    auto result = request.result<IsochroneResult>();
    result.centre = location_of(request.graph(), centre.front());
    for (const double value : values)
        result.areas.push_back(
            areas[std::ranges::find(budgets.amounts, amount_of(value)) - budgets.amounts.begin()]);
    return result;
}

std::string Router::tile(const TileRequest& asked, const Deadline& deadline) const {
    CheckedRequest request = CheckedRequest::of(*state_, asked.rules, {}, deadline);
    if (asked.zoom > TileFrame::max_zoom || std::max(asked.x, asked.y) >> asked.zoom > 0)
        throw RequestError{error_code::invalid_options,
                           "There is no 'tile({},{},{})'. The zoom comes last and is at most {}; x and y are "
                           "below 2 to its power.",
                           asked.x,
                           asked.y,
                           asked.zoom,
                           TileFrame::max_zoom};
    const TileFrame frame{static_cast<std::uint32_t>(asked.x), static_cast<std::uint32_t>(asked.y),
                          static_cast<int>(asked.zoom)};
    if (const Box box = frame.box(); request.road_state && request.local_time && request.rules.time)
        request.rules.time->moment =
            TimeZone::at(interpolate(box.min, box.max, 0.5)).to_utc({*request.local_time});
    request.set_roads({});
    Query query = request.query();
    query.rules = query.rules.untimed(request.catalog());
    std::string tile;
    if (asked.has_speeds) speeds_layer(query, frame).append_to(tile);
    if (asked.has_turns) turns_layer(query, frame).append_to(tile);
    if (asked.has_roads) roads_layer(query, frame).append_to(tile);
    if (asked.has_traffic) traffic_layer(query, frame).append_to(tile);
    return tile;
}

}  // namespace sidestep
