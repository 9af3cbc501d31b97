// A later departure never arrives earlier, and a time of arrival gives the departure that meets it.

#include <doctest/doctest.h>

#include <random>

#include "router/search/route/route.hpp"
#include "router/verify/stated_query.hpp"
#include "tests/search/road_stops.hpp"
#include "tests/support/random_town.hpp"

namespace sidestep {
namespace {

using Milliseconds = std::chrono::milliseconds;

struct Journey {
    Route route;
    UtcTime departure;
    UtcTime arrival;

    bool has_roads_of(const Journey& other) const {
        return std::ranges::equal(route, other.route, {}, &Path::nodes, &Path::nodes);
    }
};

/// Nullopt if there is no route, or a stop had to move.
std::optional<Journey> journey_at(const Engine& engine, StatedRules stated,
                                  const std::vector<Waypoint>& stops, TravelTime time,
                                  bool continue_straight) {
    stated.time = time;
    auto served = stops;
    const auto route = find_route(StatedQuery{engine, stated}.query(), served, continue_straight);
    if (!route || !std::ranges::equal(served, stops, {}, &Waypoint::departures, &Waypoint::departures) ||
        !std::ranges::equal(served, stops, {}, &Waypoint::arrivals, &Waypoint::arrivals))
        return std::nullopt;
    const Milliseconds taken{ticks_of_journey(engine.catalog(), served, *route)};
    return time.is_arrival ? Journey{*route, time.moment - taken, time.moment}
                           : Journey{*route, time.moment, time.moment + taken};
}

/// Long streets with lower limits in every other hour, and no bans.
BuiltMap town_of_timed_limits(std::uint64_t seed) {
    Sketch sketch{"a b c d\ne f g h\ni j k l"};
    sketch.step(600);
    std::mt19937_64 random{seed};
    for (const char* way : {"ab", "bc", "cd", "ef", "fg", "gh", "ij", "jk", "kl", "ae", "ei", "bf", "fj",
                            "cg", "gk", "dh", "hl"})
        sketch.way(way, {{"highway", "primary"},
                         {"maxspeed", "80"},
                         {"maxspeed:conditional",
                          std::to_string(10 + random() % 60) +
                              (random() % 2 == 0 ? " @ (08:00-09:00)" : " @ (09:02-10:00)")}});
    return sketch.build(Stage::with_core);
}

TEST_CASE("where only speeds change, a later departure never arrives earlier") {
    std::size_t other_roads = 0;
    for (std::uint64_t seed = 0; seed < 4; ++seed) {
        const BuiltMap town = town_of_timed_limits(seed);
        const Engine engine{town.dataset};
        RandomRequests random{engine.catalog(), engine.graph(), seed};
        const StatedRules stated = StatedRules::preset(engine.catalog(), 0);
        for (int round = 0; round < 5; ++round) {
            const auto stops = stops_on_roads(StatedQuery{engine, stated}.query(), random, 2 + round % 3);
            std::optional<Journey> earlier;
            for (int second = -900; second < 300; second += 12) {
                INFO("seed ", seed, ", round ", round, ", second ", second);
                const UtcTime time = std::chrono::sys_days{std::chrono::year{2027} / 3 / 1} +
                                     std::chrono::hours{9} + std::chrono::seconds{second};
                const Journey journey = journey_at(engine, stated, stops, {time}, false).value();
                if (earlier) CHECK(journey.arrival >= earlier->arrival);
                other_roads += earlier && !journey.has_roads_of(*earlier);
                earlier = journey;
            }
        }
    }
    CHECK(other_roads > 10);
}

TEST_CASE("arrive_by inverts depart_at through any stops, and on the same roads a later start ends later") {
    std::size_t inverted = 0;
    std::size_t other_roads = 0;
    std::size_t changed_pace = 0;
    for (std::uint64_t seed = 0; seed < 7; ++seed) {
        const BuiltMap town = random_town(seed, true);
        const Engine engine{town.dataset};
        RandomRequests random{engine.catalog(), engine.graph(), seed};
        for (int round = 0; round < 60; ++round) {
            INFO("seed ", seed, ", round ", round);
            StatedRules stated =
                StatedRules::preset(engine.catalog(), random.below(engine.catalog().vehicles.size()));
            if (round % 5 == 4) random.add_penalties(stated);
            stated.time = random.time();
            auto stops = stops_on_roads(StatedQuery{engine, stated}.query(), random, 2 + random.below(5));
            for (Waypoint& stop : stops)
                stop.stop.service_time = random.chance(0.5) ? 0.0 : 1.0 * random.below(900);
            const auto at = [&](UtcTime time, bool is_arrival) {
                return journey_at(engine, stated, stops, {time, is_arrival}, round % 2 == 0);
            };
            const auto backwards = at(stated.time->moment, true);
            if (!backwards) continue;
            // Each leg is rounded to a tick, which a change of pace can magnify.
            const auto forwards = at(backwards->departure, false);
            if (!forwards || !forwards->has_roads_of(*backwards)) {
                ++other_roads;
                continue;
            }
            ++inverted;
            CHECK(std::chrono::abs(forwards->arrival - backwards->arrival) < Milliseconds{100});

            const auto later = at(forwards->departure + Milliseconds{1000 + random.below(20'000)}, false);
            if (!later || !later->has_roads_of(*forwards)) continue;
            CHECK(later->arrival > forwards->arrival);
            changed_pace += later->arrival - later->departure != forwards->arrival - forwards->departure;
        }
    }
    CHECK(inverted > 100);
    CHECK(changed_pace > 10);
    // A ban that begins or ends on the way can open a lighter route to one of the two searches, and so can a
    // tie.
    CHECK(other_roads < inverted / 20);
}

}  // namespace
}  // namespace sidestep
