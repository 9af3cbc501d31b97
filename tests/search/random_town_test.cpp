// Whole requests on random street grids with private roads, gates, limits and turn bans, against plain
// Dijkstra.

#include <doctest/doctest.h>

#include <algorithm>

#include "base/util/strings.hpp"
#include "contractor/contract_dataset.hpp"
#include "dataset/graph/graph_check.hpp"
#include "dataset/hierarchy/hierarchy_check.hpp"
#include "router/search/route/route.hpp"
#include "router/search/snap/snap.hpp"
#include "router/verify/plain_dijkstra.hpp"
#include "router/verify/random_requests.hpp"
#include "router/verify/timed_dijkstra.hpp"
#include "router/verify/verify.hpp"
#include "tests/contractor/repack.hpp"
#include "tests/search/judged_table.hpp"
#include "tests/support/random_town.hpp"
#include "tests/support/sketch.hpp"

namespace sidestep {
namespace {

TEST_CASE("verification finds no disagreement in random towns") {
    std::size_t routes = 0;
    for (std::uint64_t seed = 0; seed < 20; ++seed) {
        const Verification result = verify_searches(random_town(seed).dataset, 400, seed);
        CHECK_MESSAGE(result.disagreements.empty(), "seed ", seed, ": ", result.disagreements.front());
        routes += result.routes;
    }
    CHECK(routes > 2000);
}

TEST_CASE("verification finds no disagreement in random towns with timed bans, limits and speeds") {
    std::size_t routes = 0;
    for (std::uint64_t seed = 0; seed < 12; ++seed) {
        const Dataset dataset = random_town(seed, true).dataset;
        check_invariants(dataset.graph(), dataset.catalog());
        for (const MetricChoice metric : dataset.metric_choices())
            check_invariants(dataset.hierarchy(metric), dataset.graph().nodes.size());
        const Verification result = verify_searches(dataset, 600, seed);
        CHECK_MESSAGE(result.disagreements.empty(), "seed ", seed, ": ", result.disagreements.front());
        routes += result.routes;
    }
    CHECK(routes > 2000);
}

TEST_CASE("routes with a time agree with Dijkstra while bans begin and end on the way") {
    std::size_t diverted = 0;
    std::size_t opened = 0;
    std::size_t alternatives = 0;
    for (std::uint64_t seed = 0; seed < 12; ++seed) {
        CAPTURE(seed);
        const BuiltMap town = random_town(seed, true);
        const Engine engine{town.dataset};
        RandomRequests random{engine.catalog(), engine.graph(), seed};
        for (int round = 0; round < 100; ++round) {
            StatedRules stated =
                StatedRules::preset(engine.catalog(), random.below(engine.catalog().vehicles.size()));
            const PlainDijkstra untimed{engine.catalog(), engine.graph(), stated};
            stated.time = random.time();
            const TimedDijkstra judge{engine.catalog(), engine.graph(), stated};
            const Query query{engine, rules_of(engine.catalog(), stated)};
            std::array stops{*random.waypoint(query.rules), *random.waypoint(query.rules)};
            const Weight expected = judge.cost(stops[0], stops[1]).weight;
            if (expected == unreachable || stops[0].location == stops[1].location) continue;
            diverted +=
                expected > PlainDijkstra{engine.catalog(), engine.graph(), stated}.weight(stops[0], stops[1]);
            opened += expected < untimed.weight(stops[0], stops[1]);

            const Path best = find_route(query, stops, true).value().front();
            CHECK(best.cost.weight <= expected);
            CHECK(judge.fault_in(best, stops[0], stops[1]) == "");
            for (const Path& path : find_alternatives(query, stops[0], stops[1], best, 1)) {
                ++alternatives;
                CHECK(judge.fault_in(path, stops[0], stops[1]) == "");
            }
        }
    }
    CHECK(diverted > 100);
    CHECK(opened > 100);
    CHECK(alternatives > 10);
}

TEST_CASE("a route passes a stop on a junction only by a turn that it may take, or by turning round") {
    std::size_t passed = 0;
    for (std::uint64_t seed = 0; seed < 12; ++seed) {
        CAPTURE(seed);
        const BuiltMap town = random_town(seed);
        const Engine engine{town.dataset};
        const Graph& graph = engine.graph();
        RandomRequests random{engine.catalog(), graph, seed};
        for (int round = 0; round < 200; ++round) {
            const Query query{engine, random.rules()};
            const auto from = random.waypoint(query.rules);
            const auto to = random.waypoint(query.rules);
            const auto via =
                snap(graph, query.rules, {town[grid_letters[random.below(grid_letters.size())]]});
            if (!from || !via || !to) continue;
            std::array stops{*from, *via, *to};
            const auto route = find_route(query, stops, round % 4 == 0);
            if (!route || stops[1].gap) continue;
            const NodeId in = route->front().nodes.back();
            const NodeId out = route->back().nodes.front();
            if (in == out || out == reversed(graph.original(in))) continue;
            const auto turn = graph.turn_between(in, out);
            REQUIRE(turn);
            CHECK(query.rules.ends.permits(graph.labels_of(*turn)));
            ++passed;
        }
    }
    CHECK(passed > 200);
}

TEST_CASE("verification finds a hierarchy that belongs to other weights") {
    const BuiltMap town = random_town(0);
    const HierarchyData data = repacked(
        town.dataset.hierarchy(), [](ArcFields& fields) { fields.arc.weight /= 1 + fields.arc.other % 3; });
    const DatasetWriter writer{town.dataset.folder()};
    HierarchyWriter file{writer};
    file.add(0, view_of(data));
    file.commit(town.dataset);
    CHECK_FALSE(verify_searches(Dataset::open(town.dataset.folder()), 200, 1).disagreements.empty());
}

TEST_CASE("with penalties, routes and whole tables agree with Dijkstra") {
    std::size_t diverted = 0;
    std::uint64_t cache_hits = 0;
    for (std::uint64_t seed = 0; seed < 12; ++seed) {
        CAPTURE(seed);
        const BuiltMap town = random_town(seed);
        // Half the towns have no cache, and the others a core for each choice of discouraged labels.
        const Engine engine{town.dataset, {.cache_bytes = seed % 4 < 2 ? 0 : std::size_t{1} << 26}};
        RandomRequests random{engine.catalog(), engine.graph(), seed};
        for (int round = 0; round < 16; ++round) {
            StatedRules stated =
                random.chance(0.5) ? random.stated_rules() : StatedRules::preset(engine.catalog(), 0);
            const PlainDijkstra unpenalised{engine.catalog(), engine.graph(), stated};
            random.add_penalties(stated);
            const StatedQuery asked{engine, stated};
            asked.bring_into_cache();
            const JudgedTable table{engine, stated, random, 6};
            table.check(asked.query());
            for (const JudgedTable::Cell& cell : table.cells)
                diverted += cell.weight != unreachable &&
                            cell.weight != unpenalised.weight(table.stops[cell.from], table.stops[cell.to]);
        }
        // Without a core, only discouraged labels have anything in the cache.
        if (engine.hierarchy().core_size() == 0) cache_hits += engine.cache_statistics().hits;
    }
    CHECK(diverted > 200);
    CHECK(cache_hits > 200);
}

TEST_CASE("a route by way of a stop is the best of Dijkstra's over each side of the stop") {
    std::size_t routes = 0;
    for (std::uint64_t seed = 0; seed < 6; ++seed) {
        const BuiltMap town = random_town(seed);
        const Engine engine{town.dataset};
        const Query query{engine, Rules{engine.catalog(), 0}};
        const PlainDijkstra judge{engine.catalog(), engine.graph(), StatedRules::preset(engine.catalog(), 0)};
        RandomRequests random{engine.catalog(), engine.graph(), seed};
        for (int round = 0; round < 100; ++round) {
            std::array stops{*random.waypoint(query.rules), *random.waypoint(query.rules),
                             *random.waypoint(query.rules)};
            if (stops[0].location == stops[1].location || stops[1].location == stops[2].location) continue;
            const PlainDijkstra::End via = judge.target_at(stops[1]);
            Weight best = unreachable;
            for (const Position side : via.positions)
                best = std::min(
                    best, add_weights(judge.weight(judge.source_at(stops[0]), {{side}, via.has_no_exemption}),
                                      judge.weight({{side}}, judge.target_at(stops[2]))));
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
        const PlainDijkstra judge{engine.catalog(), engine.graph(), StatedRules::preset(engine.catalog(), 0)};
        RandomRequests random{engine.catalog(), engine.graph(), seed};
        for (int round = 0; round < 60; ++round) {
            std::array stops{*random.waypoint(query.rules), *random.waypoint(query.rules)};
            const auto route = find_route(query, stops, true);
            if (!route) continue;
            const Path& best = route->front();
            for (const Path& path : find_alternatives(query, stops[0], stops[1], best, 2)) {
                ++count;
                CHECK(judge.fault_in(path, stops[0], stops[1]) == "");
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

}  // namespace
}  // namespace sidestep
