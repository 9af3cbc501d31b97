// Routes and tables on whole maps against plain Dijkstra. A low degree limit gives these small maps a core.

#include <doctest/doctest.h>
#include <fmt/core.h>

#include <map>

#include "contractor/contract_dataset.hpp"
#include "router/verify/verify.hpp"
#include "router/weights/traffic/speeds.hpp"
#include "tests/search/judged_table.hpp"
#include "tests/support/sketch.hpp"

namespace sidestep {
namespace {

void check_map_with_core(const std::filesystem::path& file) {
    const BuiltMap map = build_map({file}, Stage::extracted);
    contract_dataset(DatasetWriter{map.dataset.folder()}, map.dataset, {4});
    const Engine uncached{Dataset::open(map.dataset.folder()), {.cache_bytes = 0}};
    REQUIRE(uncached.hierarchy().core_size() > 100);
    REQUIRE(uncached.hierarchy().first_core_rank() > 100);

    RandomRequests random{uncached.catalog(), uncached.graph(), 1};
    std::size_t routes = 0;
    for (int round = 0; round < 10; ++round) {
        CAPTURE(round);
        StatedRules stated = round < 4 ? StatedRules::preset(uncached.catalog(), 0) : random.stated_rules();
        if (round % 2 == 1) random.add_penalties(stated);
        // Seventeen sources fill one batch of a table, and begin another.
        const JudgedTable table{uncached, stated, random, round < 2 ? 17U : 6U};
        for (const JudgedTable::Cell& cell : table.cells) routes += cell.weight != unreachable;
        table.check(StatedQuery{uncached, stated}.query());

        const Engine caching{uncached.dataset()};
        const StatedQuery cached{caching, stated};
        cached.bring_into_cache();
        table.check(cached.query());
        CHECK(caching.cache_statistics().hits >= table.cells.size());
    }
    CHECK(routes > 300);
    CHECK(uncached.cache_statistics().hits == 0);
}

void check_verification(const std::filesystem::path& file) {
    const Verification result = verify_searches(build_map({file}).dataset, 200, 1);
    CHECK_MESSAGE(result.disagreements.empty(), file, ": ", result.disagreements.front());
    CHECK(result.routes > 50);
}

TEST_CASE("routes and tables across the made-up town's core agree with Dijkstra") {
    check_map_with_core(made_up_town_map());
}

TEST_CASE("routes and tables across a real map's core agree with Dijkstra" *
          doctest::skip(!has_real_maps())) {
    check_map_with_core(real_map("heidelberg").value());
}

TEST_CASE("verification finds no disagreement in the made-up town") {
    check_verification(made_up_town_map());
}

TEST_CASE("verification finds no disagreement with traffic and closed segments") {
    const BuiltMap map = build_map({made_up_town_map()}, Stage::extracted);
    const auto ids = map.dataset.graph().point_osm_ids;
    std::string rows;
    for (std::size_t at = 1; at < ids.size(); at += 2)
        rows += fmt::format("{},{},{}\n", ids[at - 1], ids[at], at % 9 * 10);
    const AppliedSpeeds speeds = apply_speeds(std::array{SpeedFile::parse(rows, "speeds.csv")}, map.dataset);
    REQUIRE(speeds.report.closed_segments > 5);
    contract_dataset(DatasetWriter{map.dataset.folder()}, map.dataset,
                     {.degree_limit = 4, .weights = speeds.weights});
    const Verification result = verify_searches(Dataset::open(map.dataset.folder()), 400, 1);
    CHECK_MESSAGE(result.disagreements.empty(), result.disagreements.front());
    CHECK(result.routes > 100);

    // Random waypoints seldom lie exactly where an open segment meets a closed one.
    const Graph graph = speeds.weights[0].applied_to(map.dataset.graph());
    const PlainRules plain{map.dataset.catalog(), graph, {}};
    std::map<NodeId, Length> offsets;
    for (const auto& [node, cost] : graph.traffic) {
        const Length from = offsets[node];
        const Length to = offsets[node] += cost.length;
        const Cost part = graph.cost_between(node, from, to);
        CHECK(part.is_finite() == cost.is_finite());
        CHECK(part.weight == plain.cost_of(node, from, to).weight);
    }
}

TEST_CASE("verification finds no disagreement on real maps" * doctest::skip(!has_real_maps())) {
    for (const char* name : {"krems", "monaco", "heidelberg"}) check_verification(real_map(name).value());
}

}  // namespace
}  // namespace sidestep
