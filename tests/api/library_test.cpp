// The library's own promises: it checks what it is asked, and its results own their data.

#include <doctest/doctest.h>

#include <cmath>
#include <thread>

#include "tests/api/towns.hpp"

namespace sidestep {
namespace {

Town toll_town() {
    return Sketch{R"(
        s-a--b-t
          c--d)"}
        .way("sa", {{"name", "A street with a name too long to be stored in place"}})
        .way("ab", {{"toll", "yes"}})
        .way("acdb")
        .way("bt")
        .build();
}

Location location_at(const Town& town, char mark) { return {town.map()[mark].lon(), town.map()[mark].lat()}; }

std::string code_of(const auto& call) try {
    call();
    return "Ok";
} catch (const RequestError& error) {
    return std::string{error.code};
}

TEST_CASE("results and tables outlive their router and its files") {
    std::optional<Town> town = toll_town();
    const std::vector stops{location_at(*town, 's'), location_at(*town, 't')};
    const RouteResult result = town->router().route({stops, {.avoid = {"toll"}}, {.instructions = true}});
    const TableStream table = town->router().table_in_blocks({stops, {.avoid = {"toll"}}});
    town.reset();

    const Itinerary& route = result.routes.at(0);
    CHECK(route.distance == doctest::Approx(900).epsilon(0.01));
    CHECK(route.legs.at(0).directions.steps.at(0).name == result.waypoints.at(0).name);
    CHECK(route.legs.at(0).directions.steps.at(0).instruction.starts_with("Head east on A street"));
    CHECK(table.seconds_of(table.row(0)[1]) == route.duration);
    CHECK(table.ends().sources.at(0).name.starts_with("A street"));
}

TEST_CASE("a whole table, a batch and a route agree, on several threads at once") {
    const Town town = toll_town();
    const std::vector stops{location_at(town, 's'), location_at(town, 'c'), location_at(town, 't')};
    std::array<int, 4> agreed{};
    std::vector<std::jthread> threads;
    threads.reserve(agreed.size());
    for (std::size_t thread = 0; thread < agreed.size(); ++thread)
        threads.emplace_back([&, thread] {
            const RoutingRules rules{.avoid = {thread % 2 == 0 ? "toll" : "ferry"}};
            const Batch batch = town.router().batch(rules);
            for (int round = 0; round < 20; ++round) {
                const Travel route = town.router().route({{stops[0], stops[2]}, rules}).routes[0];
                const TableResult table = town.router().table({stops, rules, {0}});
                agreed[thread] +=
                    table.durations.size() == 3 && table.durations[2] == route.duration &&
                    table.distances[2] == route.distance &&
                    batch.travel(stops[0], stops[2]).value_or(BatchTravel{}).weight == route.weight;
            }
        });
    threads.clear();
    CHECK(agreed == std::array{20, 20, 20, 20});
}

TEST_CASE("the router refuses values that no URL can spell") {
    const Town town = toll_town();
    const Router& router = town.router();
    const Location from = location_at(town, 's');
    const Location to = location_at(town, 't');
    const auto route_under = [&](const RoutingRules& rules) {
        return code_of([&] { router.route({{from, to}, rules}); });
    };
    const auto route_to = [&](const Location& stop) {
        return code_of([&] { router.route({{from, stop}}); });
    };

    CHECK(route_under({}) == "Ok");
    CHECK(route_under({.size = {{Dimension::height, NAN}}}) == "InvalidValue");
    CHECK(route_under({.size = {{Dimension::weight, -1}}}) == "InvalidValue");
    CHECK(route_under({.discourage = {{"toll", 0.5}}}) == "InvalidValue");
    CHECK(route_under({.discourage = {{"toll", NAN}}}) == "InvalidValue");
    CHECK(route_under({.avoid_areas = {Area{Polygon{}}}}) == "InvalidValue");
    CHECK(route_under({.avoid_areas = {Area{Polygon{Ring{town.map()['a']}}}}}) == "InvalidValue");
    CHECK(route_under({.depart_at = StatedTime{LocalTime::max()}}) == "InvalidValue");
    CHECK(route_to({NAN, 0}) == "InvalidValue");
    CHECK(route_to({to.lon, to.lat, NAN}) == "InvalidOptions");
    CHECK(route_to({.lon = to.lon, .lat = to.lat, .bearing = BearingRange{400, 10}}) == "InvalidOptions");

    CHECK(code_of([&] { router.route({}); }) == "InvalidOptions");
    CHECK(code_of([&] { router.route({.stops = {from, to}, .leg_ends = {0, 2}}); }) == "InvalidOptions");
    CHECK(code_of([&] { router.table({}); }) == "InvalidOptions");
    CHECK(code_of([&] { router.batch({}).table(std::array{from}, {}); }) == "InvalidOptions");
    CHECK(code_of([&] { router.match({.trace = {from, to}, .timestamps = {1}}); }) == "InvalidOptions");
    CHECK(code_of([&] { router.match({.trace = {from, to}, .timestamps = {1, NAN}}); }) == "InvalidValue");
    CHECK(code_of([&] { router.nearest({.stop = from, .count = 0}); }) == "InvalidOptions");
    CHECK(code_of([&] { router.isochrone({.centre = from, .minutes = {NAN}}); }) == "InvalidValue");
    CHECK(code_of([&] { router.tile({.zoom = 64}); }) == "InvalidOptions");
}

}  // namespace
}  // namespace sidestep
