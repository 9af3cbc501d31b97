#include "router/service/isochrone_service.hpp"

#include <algorithm>
#include <cmath>

#include "router/search/isochrone/isochrone.hpp"
#include "router/service/request_penalties.hpp"
#include "router/service/snapping.hpp"

namespace sidestep {

IsochroneResult isochrone_service(const BaseParameters& request, const IsochroneParameters& parameters) {
    const bool is_timed = parameters.unit == IsochroneParameters::Unit::minutes;
    const double scale = is_timed ? 60.0 * request.catalog().ticks_per_second : 100.0;
    const auto amount_of = [&](double limit) {
        return static_cast<std::uint32_t>(std::min<double>(std::round(limit * scale), unreachable));
    };
    Budgets budgets{parameters.is_reverse ? Direction::backward : Direction::forward,
                    is_timed ? &Cost::duration : &Cost::length};
    for (const double limit : parameters.limits) budgets.amounts.push_back(amount_of(limit));
    std::ranges::sort(budgets.amounts);

    const RequestPenalties penalties{request, parameters.penalties};
    std::vector<Waypoint> waypoints = snap_stops(request);
    penalties.move_outside_areas(request, waypoints);
    IsochroneResult result{waypoints.front()};
    const auto areas = find_isochrones(request.query(penalties.penalties()), result.waypoint, budgets);
    warn_of_far_stops(request, {&result.waypoint, 1});
    for (const double limit : parameters.limits)
        result.areas.push_back(
            areas[std::ranges::find(budgets.amounts, amount_of(limit)) - budgets.amounts.begin()]);
    return result;
}

}  // namespace sidestep
