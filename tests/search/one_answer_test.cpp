// A cell, the route between its two points, and that leg of a longer route or trip agree.

#include <doctest/doctest.h>

#include "router/search/route/route.hpp"
#include "router/search/table/table.hpp"
#include "router/search/trip/driven_order.hpp"
#include "router/search/trip/trip.hpp"
#include "router/verify/stated_query.hpp"
#include "tests/search/road_stops.hpp"
#include "tests/support/random_town.hpp"

namespace sidestep {
namespace {

/// Returns how many of the routes have a stop whose way in and way out are different roads.
std::size_t check_legs_against_cells(const Dataset& dataset, std::uint64_t seed, int rounds) {
    const Engine engine{dataset};
    RandomRequests random{engine.catalog(), engine.graph(), seed};
    std::size_t with_gap = 0;
    for (int round = 0; round < rounds; ++round) {
        INFO("seed ", seed, ", round ", round);
        StatedRules stated =
            round % 2 == 0 ? random.stated_rules() : StatedRules::preset(engine.catalog(), 0);
        if (round % 8 == 7) random.add_penalties(stated);
        const StatedQuery asked{engine, stated};
        const std::vector<Waypoint> stops = stops_on_roads(asked.query(), random, 3);
        auto sources = stops;
        auto targets = stops;
        const std::vector<Cost> table = find_table(asked.query(), sources, targets);
        auto served = stops;
        const auto route = find_route(asked.query(), served, false);
        if (!route) continue;
        with_gap += served[1].gap.has_value();
        // A stop that has moved onto a junction obeys its turn bans.
        if (!served[1].gap && is_at_junction(engine.graph(), served[1].arrivals.front())) continue;
        for (std::size_t leg = 0; leg < route->size(); ++leg) {
            std::array alone{stops[leg], stops[leg + 1]};
            const auto own = find_route(asked.query(), alone, false);
            REQUIRE(own);
            CHECK(own->front().cost.weight == table[leg * stops.size() + leg + 1].weight);
            // A leg alone may stay on an island, or end where the rules let no route go on.
            const bool stays_only_alone =
                alone[1 - leg].location == stops[1].location && served[1].location != stops[1].location;
            if (!stays_only_alone) CHECK((*route)[leg].cost.weight == own->front().cost.weight);
        }
    }
    return with_gap;
}

TEST_CASE("each leg of a route that may turn at its stops equals the table's cell, under any rules") {
    std::size_t with_gap = 0;
    for (std::uint64_t seed = 0; seed < 8; ++seed)
        with_gap += check_legs_against_cells(random_town(seed).dataset, seed, 80);
    CHECK(with_gap > 3);
}

TEST_CASE("each leg equals the table's cell on a real map" * doctest::skip(!has_real_maps())) {
    CHECK(check_legs_against_cells(build_map({real_map("krems").value()}, Stage::with_core).dataset, 1,
                                   1500) > 0);
}

/// The duration of a trip's route, or infinity if it has none or moves a stop.
double duration_through(const Query& query, const std::vector<Waypoint>& stops, bool continue_straight) {
    auto served = stops;
    const auto route = find_route(query, served, continue_straight);
    return route && std::ranges::equal(served, stops, {}, &Waypoint::location, &Waypoint::location)
               ? total_cost_of(*route).duration
               : INFINITY;
}

TEST_CASE("a trip that keeps its direction is as quick as the best of all orders") {
    const BuiltMap town = build_map({made_up_town_map()}, Stage::with_core);
    const Engine engine{town.dataset};
    RandomRequests random{engine.catalog(), engine.graph(), 1};
    const StatedQuery asked{engine, StatedRules::preset(engine.catalog(), 0)};
    double found = 0;
    double least = 0;
    for (int round = 0; round < 24; ++round) {
        const std::vector<Waypoint> stops = stops_on_roads(asked.query(), random, 5);
        const TourShape shape{round % 2 == 0, round % 4 < 3, round % 4 == 1};
        double best = INFINITY;
        std::array<std::size_t, 5> order{0, 1, 2, 3, 4};
        do {
            std::vector<Waypoint> visits;
            visits.reserve(order.size() + 1);
            for (const std::size_t stop : order) visits.push_back(stops[stop]);
            if (shape.is_round) visits.push_back(visits.front());
            best = std::min(best, duration_through(asked.query(), visits, true));
        } while (
            std::next_permutation(order.begin() + shape.starts_at_first, order.end() - shape.ends_at_last));
        if (std::isinf(best)) continue;
        found += total_cost_of(find_trip(asked.query(), stops, shape, true).value().route).duration;
        least += best;
    }
    // A route picks each stop's side by weight, and a trip by duration.
    CHECK(found >= least);
    CHECK(found < 1.002 * least);
}

TEST_CASE("local search orders stops by their sides nearly as well as the exact program") {
    const BuiltMap town = build_map({made_up_town_map()}, Stage::with_core);
    const Engine engine{town.dataset};
    RandomRequests random{engine.catalog(), engine.graph(), 3};
    const StatedQuery asked{engine, StatedRules::preset(engine.catalog(), 0)};
    for (int round = 0; round < 4; ++round) {
        const LegTables legs{asked.query(), stops_on_roads(asked.query(), random, 11), true, 1, 0};
        const Visits visits{{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10}, round % 2 == 0, round < 2};
        const auto cost_of = [&](const std::vector<std::size_t>& order) {
            LegTables::Sides sides{{{0}, {0}, {0}, {0}}};
            for (std::size_t at = 1; at < order.size(); ++at)
                sides = legs.after(sides, order[at - 1], order[at]);
            return std::ranges::min(sides, {}, &LegTables::Progress::cost).cost % LegTables::fault;
        };
        CHECK(cost_of(improved_driven_order(legs, visits, Deadline::never())) ==
              doctest::Approx(cost_of(best_driven_order(legs, visits))).epsilon(0.01));
    }
}

TEST_CASE("many stops that are ordered by their sides take less time than in the table's order") {
    const BuiltMap town = build_map({made_up_town_map()}, Stage::with_core);
    const Engine engine{town.dataset};
    RandomRequests random{engine.catalog(), engine.graph(), 2};
    const StatedQuery asked{engine, StatedRules::preset(engine.catalog(), 0)};
    const std::vector<Waypoint> stops = stops_on_roads(asked.query(), random, 25);
    for (const TourShape shape : {TourShape{}, TourShape{false}, TourShape{true, true, true}}) {
        Trip turning = find_trip(asked.query(), stops, shape, false).value();
        const Trip straight = find_trip(asked.query(), stops, shape, true).value();
        CHECK(total_cost_of(straight.route).duration <
              total_cost_of(find_route(asked.query(), turning.waypoints, true).value()).duration);
        std::vector<std::size_t> visits = straight.visits;
        if (shape.ends_at_last) CHECK(visits.back() == stops.size() - 1);
        if (shape.is_round) CHECK(visits.front() == 0);
        std::ranges::sort(visits);
        CHECK(std::ranges::adjacent_find(visits) == visits.end());
    }
}

}  // namespace
}  // namespace sidestep
