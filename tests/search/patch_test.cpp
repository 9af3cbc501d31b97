// Opened and patched hierarchies against Dijkstra.

#include <doctest/doctest.h>

#include "contractor/contract_dataset.hpp"
#include "router/search/ch/query_hierarchy.hpp"
#include "router/search/table/table.hpp"
#include "router/verify/random_requests.hpp"
#include "router/verify/stated_query.hpp"
#include "tests/support/random_town.hpp"
#include "tests/support/whole_trees.hpp"

namespace sidestep {
namespace {

/// Random rules with an area, some ways, and in most rounds discouraged labels.
StatedRules closing_rules(const Engine& engine, RandomRequests& random) {
    StatedRules stated =
        random.chance(0.5) ? random.stated_rules() : StatedRules::preset(engine.catalog(), 0);
    for (std::size_t draw = 0; draw < 20 && (stated.avoid_ways.empty() || stated.avoid_area.empty());
         ++draw) {
        stated.discourage.clear();
        random.add_penalties(stated);
    }
    return stated;
}

/// Tries each way in which the same changes can stand on the hierarchy. Returns how often closures were
/// opened on top of a patch.
std::size_t check_changes(const Dataset& dataset, std::uint64_t seed, int rounds, int roots) {
    std::size_t stacked = 0;
    RandomRequests random{dataset.catalog(), dataset.graph(), seed};
    for (int round = 0; round < rounds; ++round) {
        INFO("seed ", seed, ", round ", round);
        const Engine first{dataset};
        const Engine& engine =
            first.under(dataset.metric_choices()[random.below(dataset.metric_choices().size())]);
        const StatedRules stated = closing_rules(engine, random);
        const StatedQuery asked{engine, stated};
        const Query& query = asked.query();
        const JudgedGraph judge{engine, stated};
        const auto check = [&](const FilteredHierarchy* hierarchy) {
            REQUIRE(hierarchy != nullptr);
            for (int root = 0; root < roots; ++root)
                REQUIRE(has_right_trees(*hierarchy, judge, query.penalties,
                                        id_at<NodeId>(random.below(engine.graph().nodes.size()))));
        };

        engine.cores().customise_now({query.rules.through, query.penalties->discouraged}, Deadline::never());
        const QueryHierarchy opened{query, 0};
        check(opened.exact());
        stacked += opened.exact()->patch() != nullptr && opened.exact()->unopened() != nullptr;

        asked.bring_into_cache();
        const QueryHierarchy patched{query, 0};
        REQUIRE(patched.is_cached_exact());
        check(patched.exact());
    }
    return stacked;
}

Dataset contracted(const BuiltMap& map, unsigned degree_limit) {
    contract_dataset(DatasetWriter{map.dataset.folder()}, map.dataset, {degree_limit});
    return Dataset::open(map.dataset.folder());
}

TEST_CASE(
    "whole trees agree with Dijkstra under closures and discouraged labels, opened, patched and stacked") {
    std::size_t stacked = 0;
    for (std::uint64_t seed = 0; seed < 10; ++seed)
        stacked += check_changes(random_town(seed).dataset, seed, 10, 3);
    const BuiltMap town = build_map({made_up_town_map()}, Stage::extracted);
    for (const unsigned degree_limit : {0, 4})
        stacked += check_changes(contracted(town, degree_limit), degree_limit, 8, 2);
    CHECK(stacked > 20);
}

TEST_CASE("whole trees agree with Dijkstra on a real map, opened, patched and stacked" *
          doctest::skip(!has_real_maps())) {
    const BuiltMap map = build_map({real_map("heidelberg").value()}, Stage::extracted);
    std::size_t stacked = 0;
    for (const unsigned degree_limit : {0, 4})
        stacked += check_changes(contracted(map, degree_limit), degree_limit, 12, 2);
    CHECK(stacked > 4);
}

TEST_CASE("whole trees show a fault that is planted in the extents") {
    const BuiltMap town = build_map({made_up_town_map()});
    const Engine engine{town.dataset};
    const Graph& graph = engine.graph();
    // Each extent shrinks to its node's own cell.
    std::vector<std::byte> entries;
    std::vector<GridBox> boxes;
    ExtentTree::pack(
        engine.hierarchy().node_count(),
        [&](std::uint32_t at) {
            return NodeExtent{id_at<NodeId>(at), cell_of(graph, id_at<NodeId>(at))};
        },
        entries, boxes);
    Hierarchy faulty = engine.hierarchy();
    faulty.extent_entries = entries;
    faulty.extent_boxes = boxes;

    RandomRequests random{engine.catalog(), graph, 1};
    std::size_t caught = 0;
    for (int round = 0; round < 20; ++round) {
        StatedRules stated = StatedRules::preset(engine.catalog(), 0);
        for (int way = 0; way < 3; ++way)
            stated.avoid_ways.push_back(graph.way_runs[random.below(graph.way_runs.size())].way);
        const StatedQuery asked{engine, stated};
        const Query& query = asked.query();
        const auto root = id_at<NodeId>(random.below(graph.nodes.size()));
        const auto is_right = [&](const Hierarchy& base) {
            const FilteredHierarchy closed{base, query.rules.through};
            const FilteredHierarchy opened{
                closed, OpenedGraph::open(closed, graph, query.rules.through, *query.penalties,
                                          graph.nodes.size(), Deadline::never())};
            return has_right_trees(opened, {engine, stated}, query.penalties, root);
        };
        CHECK(is_right(engine.hierarchy()));
        caught += !is_right(faulty);
    }
    CHECK(caught >= 5);
}

TEST_CASE("a stream of ever-new closures adds nothing to the cache, and one that recurs gets a patch") {
    const BuiltMap town = build_map({made_up_town_map()});
    const Engine engine{town.dataset};
    RandomRequests random{engine.catalog(), engine.graph(), 1};
    const auto ask = [&](OsmId way, OsmId other) {
        StatedRules stated = StatedRules::preset(engine.catalog(), 0);
        stated.avoid_ways = {way, other};
        const StatedQuery asked{engine, stated};
        std::vector stops{random.waypoint(asked.query().rules).value(),
                          random.waypoint(asked.query().rules).value()};
        std::vector targets = stops;
        find_table(asked.query(), stops, targets);
        engine.cores().wait_until_idle();
        return QueryHierarchy{asked.query(), 0}.is_cached_exact();
    };
    const auto runs = engine.graph().way_runs;
    for (std::size_t at = 1; at < std::min<std::size_t>(runs.size(), 100); ++at)
        ask(runs[at].way, runs[(at * 7) % runs.size()].way);
    CHECK(engine.cache_statistics().entries == 0);
    bool is_patched = false;
    for (int request = 0; request < 4; ++request) is_patched = ask(runs[0].way, runs[1].way);
    CHECK(is_patched);
}

}  // namespace
}  // namespace sidestep
