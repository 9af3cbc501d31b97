#include "router/search/trip/trip.hpp"

#include "router/search/graph/step_costs.hpp"
#include "router/search/route/route.hpp"
#include "router/search/snap/resnap.hpp"
#include "router/search/table/table.hpp"
#include "router/search/trip/atsp.hpp"
#include "router/search/trip/driven_order.hpp"

namespace sidestep {
namespace {

/// The order of least duration in `table`, with as few legs that have no route as the solver finds.
Visits visits_by_table(std::span<const Cost> table, std::size_t count, const TourShape& shape,
                       const Deadline& deadline) {
    std::optional<std::size_t> start;
    std::optional<std::size_t> end;
    if (shape.starts_at_first) start = 0;
    if (shape.ends_at_last) end = count - 1;
    if (shape.is_round && !start) start = end.value_or(0);
    if (shape.is_round && !end) end = start;

    // Every shape reduces to an ATSP tour through the free stops and one depot, which is left as the start
    // and reached as the end. If the start or the end is free, the depot's arcs on that side cost 0.
    std::vector<std::size_t> free_stops;
    for (std::size_t stop = 0; stop < count; ++stop)
        if (stop != start && stop != end) free_stops.push_back(stop);
    const auto time = [&](std::optional<std::size_t> from, std::optional<std::size_t> to) -> std::int64_t {
        if (!from || !to || from == to) return 0;
        const Cost cost = table[*from * count + *to];
        return cost.is_finite() ? cost.duration : CostMatrix::infinite;
    };
    CostMatrix costs{free_stops.size() + 1};
    for (std::size_t from = 0; from < costs.size; ++from)
        for (std::size_t to = 0; to < costs.size; ++to)
            costs.cells.push_back(
                time(from == 0 ? start : free_stops[from - 1], to == 0 ? end : free_stops[to - 1]));

    const Tour tour =
        count <= max_stops_ordered_exactly ? held_karp(costs) : iterated_local_search(costs, deadline);
    Visits visits{{}, start.has_value(), end.has_value()};
    if (start) visits.stops.push_back(*start);
    for (std::size_t at = 1; at < tour.size(); ++at) visits.stops.push_back(free_stops[tour[at] - 1]);
    if (end && end != start) visits.stops.push_back(*end);
    if (shape.is_round) visits.stops.push_back(*start);
    return visits;
}

/// The sum of the cells along an order, which is not finite if one of them is not.
TotalCost total_in(std::span<const Cost> table, std::size_t count, std::span<const std::size_t> order) {
    TotalCost total;
    for (std::size_t leg = 0; leg + 1 < order.size(); ++leg)
        if (const Cost cell = table[order[leg] * count + order[leg + 1]]; cell.is_finite())
            total.add(cell);
        else
            total.weight = INFINITY;
    return total;
}

std::optional<Trip> drive_through(const Query& query, const std::vector<Waypoint>& stops,
                                  std::span<const std::size_t> order, bool continue_straight) {
    Trip trip;
    trip.visits.resize(stops.size());
    for (std::size_t at = 0; at < stops.size(); ++at) trip.visits[order[at]] = at;
    for (const std::size_t stop : order) trip.waypoints.push_back(stops[stop]);
    auto route = find_route(query, trip.waypoints, continue_straight);
    if (!route) return std::nullopt;
    trip.route = *std::move(route);
    return trip;
}

/// What a trip minimises: the stops that it moves, and then its duration.
std::pair<std::size_t, double> rank_of(const Trip& trip, const std::vector<Waypoint>& stops) {
    std::size_t moved = 0;
    for (std::size_t stop = 0; stop < stops.size(); ++stop)
        moved += trip.waypoints[trip.visits[stop]].location != stops[stop].location ? 1 : 0;
    return {moved, total_cost_of(trip.route).duration};
}

/// Whether a stop is served further off than it would be with no timed ban.
bool is_moved_by_time(const Query& query, const Trip& trip, const std::vector<Waypoint>& stops) {
    for (std::size_t stop = 0; query.rules.time && stop < stops.size(); ++stop)
        if (const Coordinate place = trip.waypoints[trip.visits[stop]].location;
            place != stops[stop].location &&
            place != Placements{stops[stop], Role::via}.at(query, Placement::unconfined).location)
            return true;
    return false;
}

/// One table for every five minutes of a trip, as far as their cells stay few.
std::size_t table_count_for(const Query& query, std::size_t stop_count, std::uint64_t ticks) {
    constexpr std::size_t max_tables = 48;
    constexpr std::size_t max_cells = 60'000;
    if (!query.rules.time) return 1;
    const std::size_t wanted = 2 + ticks / (std::uint64_t{300} * query.catalog().ticks_per_second);
    return std::clamp<std::size_t>(max_cells / (stop_count * stop_count), 1, std::min(wanted, max_tables));
}

/// Orders the stops again, by the sides and the times at which they would be served.
std::vector<std::size_t> order_as_driven(const Query& query, const LegTables& legs, Visits visits,
                                         const TourShape& shape) {
    // A round trip with both ends fixed has the last stop before its return.
    const bool has_return = shape.is_round && shape.starts_at_first && shape.ends_at_last;
    if (has_return) visits.stops.pop_back();
    const bool is_backward = direction_of_time(query) == Direction::backward;
    if (is_backward) {
        std::ranges::reverse(visits.stops);
        std::swap(visits.is_first_fixed, visits.is_last_fixed);
    }
    std::vector<std::size_t> order = legs.stop_count() <= max_stops_ordered_exactly
                                         ? best_driven_order(legs, visits)
                                         : improved_driven_order(legs, visits, query.deadline);
    if (is_backward) std::ranges::reverse(order);
    if (has_return) order.push_back(order.front());
    return order;
}

}  // namespace

std::optional<std::vector<std::size_t>> order_stops(std::span<const Cost> table, std::size_t count,
                                                    const TourShape& shape, const Deadline& deadline) {
    std::vector<std::size_t> order = visits_by_table(table, count, shape, deadline).stops;
    if (std::isinf(total_in(table, count, order).weight)) return std::nullopt;
    order.resize(count);
    return order;
}

std::optional<Trip> find_trip(const Query& query, const std::vector<Waypoint>& stops, const TourShape& shape,
                              bool continue_straight) {
    std::vector<Waypoint> sources = stops;
    std::vector<Waypoint> targets = stops;
    const std::vector<Cost> table = find_table(query, sources, targets);
    const Visits visits = visits_by_table(table, stops.size(), shape, query.deadline);
    const TotalCost planned = total_in(table, stops.size(), visits.stops);
    if (std::isinf(planned.weight) && !query.rules.time) return std::nullopt;
    std::optional<Trip> trip = drive_through(query, stops, visits.stops, continue_straight);
    if (trip && total_cost_of(trip->route).duration == planned.duration &&
        !is_moved_by_time(query, *trip, stops))
        return trip;

    // The table has every leg begin at the query's time, in either direction.
    auto ticks = static_cast<std::uint64_t>(trip ? total_cost_of(trip->route).duration : planned.duration);
    for (const Waypoint& stop : stops) ticks += service_ticks_of(query.catalog(), stop.stop);
    const std::size_t table_count = table_count_for(query, stops.size(), ticks);
    if (stops.size() < 3 || (table_count == 1 && !continue_straight)) return trip;
    const std::vector<std::size_t> order =
        order_as_driven(query, {query, stops, continue_straight, table_count, ticks}, visits, shape);
    if (order == visits.stops) return trip;
    std::optional<Trip> other = drive_through(query, stops, order, continue_straight);
    return other && (!trip || rank_of(*other, stops) < rank_of(*trip, stops)) ? other : trip;
}

std::vector<std::size_t> isolated_stops(const Query& query, const std::vector<Waypoint>& stops) {
    std::vector<Waypoint> sources = stops;
    std::vector<Waypoint> targets = stops;
    const std::vector<Cost> table = find_table(query, sources, targets);
    const std::size_t count = stops.size();
    std::vector<std::size_t> fewest(count);
    for (std::size_t centre = 0; centre < count; ++centre) {
        std::vector<std::size_t> apart;
        for (std::size_t other = 0; other < count; ++other)
            if (!table[centre * count + other].is_finite() || !table[other * count + centre].is_finite())
                apart.push_back(other);
        if (apart.size() < fewest.size()) fewest = std::move(apart);
    }
    return fewest;
}

}  // namespace sidestep
