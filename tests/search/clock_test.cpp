// Tables and routes through several stops, with a time, against the Dijkstra that keeps a clock.

#include <doctest/doctest.h>

#include "contractor/contract_dataset.hpp"
#include "router/search/route/route.hpp"
#include "router/search/table/table.hpp"
#include "router/verify/random_requests.hpp"
#include "router/verify/stated_query.hpp"
#include "router/verify/timed_dijkstra.hpp"
#include "router/weights/calibration.hpp"
#include "tests/search/road_stops.hpp"
#include "tests/support/random_town.hpp"

namespace sidestep {
namespace {

TimedDijkstra judge_before(const Engine& engine, StatedRules stated, std::uint64_t ticks) {
    stated.time->moment -= std::chrono::milliseconds{ticks * 1000 / engine.catalog().ticks_per_second};
    return {engine.catalog(), engine.graph(), stated};
}

TEST_CASE("every cell of a table with a time has Dijkstra's weight and duration, and its route's") {
    constexpr std::size_t side = 5;
    std::size_t changed_by_time = 0;
    std::size_t moved = 0;
    std::size_t other_paths = 0;
    for (std::uint64_t seed = 0; seed < 16; ++seed) {
        const BuiltMap town = random_town(seed, true);
        const Engine engine{town.dataset};
        RandomRequests random{engine.catalog(), engine.graph(), seed};
        for (int round = 0; round < 20; ++round) {
            StatedRules stated =
                random.chance(0.5) ? random.stated_rules() : StatedRules::preset(engine.catalog(), 0);
            if (round % 4 == 3) random.add_penalties(stated);
            stated.time = TravelTime{random.time().moment};
            const StatedQuery asked{engine, stated};
            const TimedDijkstra judge{engine.catalog(), engine.graph(), stated};
            const std::vector<Waypoint> stops = stops_on_roads(asked.query(), random, side);
            auto rows = stops;
            auto columns = stops;
            const std::vector<Cost> table = find_table(asked.query(), rows, columns);
            rows = columns = stops;
            const std::vector<Cost> untimed = find_table(asked.query().with_clock_stopped(), rows, columns);

            for (std::size_t cell = 0; cell < table.size(); ++cell) {
                if (cell / side == cell % side) continue;
                INFO("seed ", seed, ", round ", round, ", cell ", cell);
                std::array ends{stops[cell / side], stops[cell % side]};
                const Cost expected = judge.cost(ends[0], ends[1]);
                const auto route = find_route(asked.query(), ends, false);
                REQUIRE(table[cell].weight == (route ? route->front().cost.weight : unreachable));
                REQUIRE(table[cell].weight <= expected.weight);
                if (!route || ends[0].location == ends[1].location) continue;
                moved += !expected.is_finite();
                changed_by_time += table[cell] != untimed[cell];
                // Of two paths that weigh the same, the judge may have kept the other. It then checks ours.
                REQUIRE(judge.fault_in(route->front(), ends[0], ends[1]) == "");
                if (table[cell] == expected || table[cell] == route->front().cost) continue;
                // The cell took a third path of that weight. No path is quicker than the judge's quickest.
                ++other_paths;
                const PlainDijkstra plain{engine.catalog(), engine.graph(), stated};
                const Cost quickest =
                    judge.cost(plain.source_at(ends[0]), plain.target_at(ends[1]), &Cost::duration);
                CHECK(table[cell].duration >= quickest.duration);
            }
        }
    }
    CHECK(changed_by_time > 500);
    CHECK(moved > 100);
    CHECK(other_paths < 10);
}

/// Long paths pass several changes of the hour, inside shortcuts and on both kinds of road.
void check_hours_of(const std::filesystem::path& file) {
    const BuiltMap map = build_map({file}, Stage::extracted);
    Calibration calibration{
        .kinds = {{index(RoadClass::residential), 0.2}, {index(RoadClass::secondary), 0.2}}};
    for (auto& of_day : calibration.hours)
        for (int hour = 0; hour < 24; ++hour) {
            of_day[0].push_back(0.2 + hour % 4 * 0.13);
            of_day[1].push_back(0.9 - hour % 3 * 0.31);
        }
    contract_dataset(DatasetWriter{map.dataset.folder()}, map.dataset,
                     {.degree_limit = 4, .weights = calibration.weights_for(map.dataset)});
    const Engine engine{Dataset::open(map.dataset.folder())};
    RandomRequests random{engine.catalog(), engine.graph(), 1};
    std::size_t same_path = 0;
    for (int round = 0; round < 8; ++round) {
        StatedRules stated = StatedRules::preset(engine.catalog(), 0);
        if (round % 4 > 0) random.add_penalties(stated);
        stated.time = TravelTime{random.time().moment};
        const StatedQuery asked{engine, stated};
        if (round >= 4) asked.bring_into_cache();
        const TimedDijkstra judge{engine.catalog(), engine.graph(), stated};
        const std::vector<Waypoint> stops = stops_on_roads(asked.query(), random, 8);
        auto rows = stops;
        auto columns = stops;
        const std::vector<Cost> table = find_table(asked.query(), rows, columns);
        for (std::size_t cell = 0; cell < table.size(); ++cell) {
            INFO("round ", round, ", cell ", cell);
            std::array ends{stops[cell / stops.size()], stops[cell % stops.size()]};
            const auto route = find_route(asked.query(), ends, false);
            REQUIRE(table[cell].weight == (route ? route->front().cost.weight : unreachable));
            // A cell may have another path of the same weight.
            if (!route || ends[0].location == ends[1].location ||
                table[cell].length != route->front().cost.length)
                continue;
            ++same_path;
            CHECK(table[cell].duration == route->front().cost.duration);
            CHECK(judge.fault_in(route->front(), ends[0], ends[1]) == "");
        }
    }
    CHECK(same_path > 250);
}

TEST_CASE("a table with hourly paces has each route's duration to the tick, under any penalties") {
    check_hours_of(made_up_town_map());
}

TEST_CASE("on a real map too, a table with hourly paces has each route's duration" *
          doctest::skip(!has_real_maps())) {
    check_hours_of(real_map("heidelberg").value());
}

TEST_CASE(
    "with arrive_by, each leg through several stops is Dijkstra's best for the time when the next begins") {
    std::size_t routes = 0;
    std::size_t legs_changed_by_later_ones = 0;
    for (std::uint64_t seed = 0; seed < 12; ++seed) {
        const BuiltMap town = random_town(seed, true);
        const Engine engine{town.dataset};
        RandomRequests random{engine.catalog(), engine.graph(), seed};
        for (int round = 0; round < 60; ++round) {
            INFO("seed ", seed, ", round ", round);
            StatedRules stated =
                StatedRules::preset(engine.catalog(), random.below(engine.catalog().vehicles.size()));
            stated.time = TravelTime{random.time().moment, true};
            const StatedQuery asked{engine, stated};
            const std::vector<Waypoint> stops = stops_on_roads(asked.query(), random, 3 + random.below(3));

            std::uint64_t to_go = 0;
            for (std::size_t leg = stops.size() - 1; leg-- > 0 && to_go < unreachable;) {
                const Cost cost = judge_before(engine, stated, to_go).cost(stops[leg], stops[leg + 1]);
                to_go = cost.is_finite() ? to_go + cost.duration : unreachable;
            }
            if (to_go >= unreachable) continue;
            auto served = stops;
            const auto route = find_route(asked.query(), served, false);
            REQUIRE(route);
            REQUIRE(std::ranges::equal(served, stops, {}, &Waypoint::location, &Waypoint::location));

            ++routes;
            to_go = 0;
            for (std::size_t leg = route->size(); leg-- > 0; to_go += (*route)[leg].cost.duration) {
                const TimedDijkstra judge = judge_before(engine, stated, to_go);
                const Cost best = judge.cost(stops[leg], stops[leg + 1]);
                CHECK(judge.fault_in((*route)[leg], stops[leg], stops[leg + 1]) == "");
                CHECK((*route)[leg].cost.weight <= best.weight);
                legs_changed_by_later_ones +=
                    best != judge_before(engine, stated, 0).cost(stops[leg], stops[leg + 1]);
            }
        }
    }
    CHECK(routes > 200);
    CHECK(legs_changed_by_later_ones > 50);
}

}  // namespace
}  // namespace sidestep
