// Whole requests on random street grids with private roads, gates, limits and turn bans, against plain
// Dijkstra.

#include <doctest/doctest.h>

#include <algorithm>

#include "contractor/contract_dataset.hpp"
#include "router/search/route/path_finder.hpp"
#include "router/search/route/route.hpp"
#include "router/search/snap/area.hpp"
#include "router/search/snap/snap.hpp"
#include "router/search/table/table.hpp"
#include "router/search/top/core_cache.hpp"
#include "router/verify/plain_dijkstra.hpp"
#include "router/verify/random_requests.hpp"
#include "router/verify/verify.hpp"
#include "tests/support/sketch.hpp"

namespace sidestep {
namespace {

constexpr std::string_view grid_letters = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVW";
constexpr std::size_t grid_side = 7;

BuiltMap random_town(std::uint64_t seed) {
    const std::vector<SketchTags> kinds{{{"access", "private"}},    {{"access", "destination"}},
                                        {{"hgv", "destination"}},   {{"oneway", "yes"}},
                                        {{"oneway", "-1"}},         {{"highway", "primary"}, {"toll", "yes"}},
                                        {{"surface", "gravel"}},    {{"maxheight", "3"}},
                                        {{"highway", "secondary"}}, {{"access", "no"}, {"bus", "yes"}}};
    std::string drawing;
    for (std::size_t at = 0; at < grid_letters.size(); ++at)
        (drawing += at % grid_side == 0 ? "\n" : " ") += grid_letters[at];
    Sketch sketch{drawing};
    std::mt19937_64 random{seed};
    for (std::size_t at = 0; at < grid_letters.size(); ++at) {
        for (const std::size_t next : {at % grid_side + 1 < grid_side ? at + 1 : at, at + grid_side})
            if (next != at && next < grid_letters.size() && random() % 7 != 0)
                sketch.way(std::string{grid_letters[at], grid_letters[next]},
                           random() % 2 == 0 ? SketchTags{} : kinds[random() % kinds.size()]);
        if (random() % 12 == 0)
            sketch.node(grid_letters.substr(at, 1), {{"barrier", "gate"}, {"access", "private"}});
        if (at % grid_side + 3 < grid_side && random() % 3 == 0) {
            const auto street = [&](std::size_t from) {
                return std::string{grid_letters.substr(at + from, 2)};
            };
            sketch.restriction(random() % 2 == 0 ? "no_straight_on" : "only_straight_on", street(0),
                               street(1), street(2));
        }
    }
    BuiltMap town = sketch.build(Stage::extracted);
    contract_dataset(DatasetWriter{town.dataset.folder()}, town.dataset, seed % 2 == 0 ? 0 : 3);
    town.dataset = Dataset::open(town.dataset.folder());
    return town;
}

Terminal terminal_of(const Query& query, const Waypoint& waypoint, Direction direction) {
    return Terminal::at(query.graph(), query.rules,
                        direction == Direction::forward ? waypoint.departures : waypoint.arrivals, direction);
}

Penalties random_penalties(const Engine& engine, const Rules& rules, RandomRequests& random) {
    Penalties penalties;
    const Catalog& catalog = engine.catalog();
    for (const char* label : {"toll", "unpaved", "private"})
        if (random.chance(0.5))
            penalties.discouraged.push_back(
                {catalog.vehicles[rules.vehicle].label_flags[*catalog.find_label(label)],
                 1 + static_cast<double>(random.below(60)) / 10});
    if (random.chance(0.5)) {
        const Coordinate corner = random.place();
        const Ring ring{corner, {corner.x + 20'000, corner.y + 3'000}, {corner.x + 4'000, corner.y + 15'000}};
        penalties.closures = closures_in(engine.graph(), Region{std::array{Polygon{ring}}});
    }
    return penalties;
}

TEST_CASE("verification finds no disagreement in random towns") {
    std::size_t routes = 0;
    for (std::uint64_t seed = 0; seed < 20; ++seed) {
        const Verification result = verify_searches(random_town(seed).dataset, 400, seed);
        CHECK_MESSAGE(result.disagreements.empty(), "seed ", seed, ": ", result.disagreements.front());
        routes += result.routes;
    }
    CHECK(routes > 2000);
}

TEST_CASE("verification finds a hierarchy that belongs to other weights") {
    const BuiltMap town = random_town(0);
    HierarchyData data;
    HierarchyData::each(
        [](const char*, auto& copy, const auto& array) { copy.assign(array.begin(), array.end()); }, data,
        town.dataset.hierarchy());
    for (Arc& arc : data.arcs) arc.weight /= 1 + arc.other % 3;
    DatasetWriter{town.dataset.folder()}.write_hierarchy(town.dataset, view_of(data));
    CHECK_FALSE(verify_searches(Dataset::open(town.dataset.folder()), 200, 1).disagreements.empty());
}

TEST_CASE("with penalties, routes agree with Dijkstra and tables with routes") {
    std::size_t diverted = 0;
    std::size_t widened = 0;
    for (std::uint64_t seed = 0; seed < 12; ++seed) {
        CAPTURE(seed);
        const BuiltMap town = random_town(seed);
        // Half the towns have no cache, and the others a core for each choice of discouraged labels.
        const Engine engine{town.dataset, {.cache_bytes = seed % 4 < 2 ? 0 : std::size_t{1} << 26}};
        RandomRequests random{engine.catalog(), engine.graph(), seed};
        for (int round = 0; round < 16; ++round) {
            const Rules rules = random.chance(0.5) ? random.rules() : Rules{engine.catalog(), 0};
            const Penalties penalties = random_penalties(engine, rules, random);
            const Query query{engine, rules, &penalties};
            engine.cores().request(rules.through, penalties.discouraged);
            engine.cores().wait_until_idle();
            widened += discouraging_hierarchy_for(query).has_value();
            std::vector<Waypoint> stops;
            while (stops.size() < 6) stops.push_back(random.waypoint(rules).value());
            auto rows = stops;
            auto columns = stops;
            const std::vector<Cost> table = find_table(query, rows, columns);

            for (std::size_t cell = 0; cell < table.size(); ++cell) {
                std::array ends{stops[cell / stops.size()], stops[cell % stops.size()]};
                if (is_same_place(ends[0], ends[1])) continue;
                const Terminal source = terminal_of(query, ends[0], Direction::forward);
                const Terminal target = terminal_of(query, ends[1], Direction::backward);
                const auto found =
                    PathFinder::of_this_thread().find(query, hierarchy_for(query), source, target);
                REQUIRE((found ? found->path.cost.weight : unreachable) ==
                        plain_dijkstra(query, source, target));
                if (found) REQUIRE(fault_in(found->path, query, source, target) == "");
                diverted +=
                    found && found->path.cost.weight != plain_dijkstra({engine, rules}, source, target);

                const auto route = find_route(query, ends, true);
                REQUIRE(table[cell].weight == (route ? route->front().cost.weight : unreachable));
            }
        }
    }
    CHECK(diverted > 200);
    CHECK(widened > 20);
}

TEST_CASE("a route by way of a stop is the best of Dijkstra's over each side of the stop") {
    std::size_t routes = 0;
    for (std::uint64_t seed = 0; seed < 6; ++seed) {
        const BuiltMap town = random_town(seed);
        const Engine engine{town.dataset};
        const Query query{engine, Rules{engine.catalog(), 0}};
        RandomRequests random{engine.catalog(), engine.graph(), seed};
        for (int round = 0; round < 100; ++round) {
            std::array stops{*random.waypoint(query.rules), *random.waypoint(query.rules),
                             *random.waypoint(query.rules)};
            if (is_same_place(stops[0], stops[1]) || is_same_place(stops[1], stops[2])) continue;
            const Terminal via = terminal_of(query, stops[1], Direction::backward);
            Weight best = unreachable;
            for (const Terminal::Option& side : via.options)
                best = std::min(
                    best, add_weights(plain_dijkstra(query, terminal_of(query, stops[0], Direction::forward),
                                                     {{side}, via.may_be_open}),
                                      plain_dijkstra(query, {{side}},
                                                     terminal_of(query, stops[2], Direction::backward))));
            if (best == unreachable) continue;
            ++routes;
            const Route route = find_route(query, stops, true).value();
            CHECK(route[0].cost.weight + route[1].cost.weight == best);
            CHECK(route[0].nodes.back() == route[1].nodes.front());
        }
    }
    CHECK(routes > 200);
}

TEST_CASE("alternatives are real, allowed, not much longer and mostly different") {
    std::size_t count = 0;
    for (std::uint64_t seed = 0; seed < 6; ++seed) {
        const BuiltMap town = random_town(seed);
        const Engine engine{town.dataset};
        const Query query{engine, Rules{engine.catalog(), 0}};
        RandomRequests random{engine.catalog(), engine.graph(), seed};
        for (int round = 0; round < 60; ++round) {
            std::array stops{*random.waypoint(query.rules), *random.waypoint(query.rules)};
            const auto route = find_route(query, stops, true);
            if (!route) continue;
            const Path& best = route->front();
            for (const Path& path : find_alternatives(query, stops[0], stops[1], best, 2)) {
                ++count;
                CHECK(fault_in(path, query, terminal_of(query, stops[0], Direction::forward),
                               terminal_of(query, stops[1], Direction::backward)) == "");
                CHECK(path.cost.weight >= best.cost.weight);
                CHECK(path.cost.weight <= 1.3 * best.cost.weight);
                Length own = 0;
                for (const NodeId node : path.nodes)
                    own += std::ranges::count(best.nodes, node) == 0 ? engine.graph()[node].cost.length : 0;
                CHECK(own >= 0.3 * path.cost.length);
            }
        }
    }
    CHECK(count > 30);
}

TEST_CASE("verification finds no disagreement on real maps") {
    for (const char* name : {"krems", "monaco", "heidelberg"}) {
        const auto map = real_map(name);
        if (!map) continue;
        const Verification result = verify_searches(build_map({*map}).dataset, 200, 1);
        CHECK_MESSAGE(result.disagreements.empty(), name, ": ", result.disagreements.front());
        CHECK(result.routes > 50);
    }
}

}  // namespace
}  // namespace sidestep
