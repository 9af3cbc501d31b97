// Revised and lagging hierarchies against Dijkstra.

#include <doctest/doctest.h>

#include "contractor/contract_dataset.hpp"
#include "contractor/revision.hpp"
#include "router/live/road_state.hpp"
#include "router/search/ch/query_hierarchy.hpp"
#include "router/verify/stated_query.hpp"
#include "router/weights/traffic/matching.hpp"
#include "tests/live/random_rows.hpp"
#include "tests/support/random_town.hpp"
#include "tests/support/whole_trees.hpp"

namespace sidestep {
namespace {

/// Checks that each arc costs what its roads and turns do, and that the core's copy of it agrees.
void check_arc_costs(const Engine& engine) {
    const Hierarchy& hierarchy = engine.hierarchy();
    const Graph& graph = engine.graph();
    std::size_t wrong = 0;
    for (Rank rank = 0; rank < hierarchy.node_count(); ++rank)
        for (const Direction direction : {Direction::forward, Direction::backward}) {
            const ArcList arcs = hierarchy.arcs_at(rank, direction);
            for (std::uint32_t at = 0; at < arcs.size(); ++at) {
                Hop hop = Hop::of(hierarchy, rank, arcs.number_of(at), hierarchy.node_at(rank),
                                  hierarchy.node_at(arcs[at].other));
                if (direction == Direction::backward) std::swap(hop.tail, hop.head);
                Cost sum;
                hop.for_original_arcs([&](NodeId tail, NodeId head) {
                    sum = sum + graph[tail].cost + graph[graph.turn_between(tail, head).value().cost].cost();
                });
                wrong += sum != arcs.cost(at);
                if (rank >= hierarchy.first_core_rank())
                    wrong += hierarchy.core_arcs_at(rank, direction)[at].weight != sum.weight;
            }
        }
    REQUIRE(wrong == 0);
}

/// Under one metric, and random rules that may have penalties, opened or in a patch.
void check_trees(const Engine& first, RandomRequests& random) {
    const auto choices = first.dataset().choices_with_variants();
    const Engine& engine = first.under(choices[random.below(choices.size())]);
    StatedRules stated =
        random.chance(0.5) ? random.stated_rules() : StatedRules::preset(engine.catalog(), 0);
    if (random.chance(0.5)) random.add_penalties(stated);
    const StatedQuery asked{engine, stated};
    const Query& query = asked.query();
    if (random.chance(0.5)) asked.bring_into_cache();
    if (query.penalties != nullptr)
        engine.cores().customise_now({query.rules.through, query.penalties->discouraged}, Deadline::never());
    const QueryHierarchy hierarchy{query, 0};
    REQUIRE(hierarchy.exact() != nullptr);
    for (int root = 0; root < 2; ++root)
        REQUIRE(has_right_trees(*hierarchy.exact(), {engine, stated}, query.penalties,
                                id_at<NodeId>(random.below(engine.graph().nodes.size()))));
    if (engine.lagging().empty()) check_arc_costs(engine);
}

/// Each round revises the last one's hierarchy, with some rows gone and others new, and then closes more
/// roads.
void check_revisions(const Dataset& dataset, std::uint64_t seed, int rounds, std::size_t row_count) {
    RandomRequests random{dataset.catalog(), dataset.graph(), seed};
    auto engine = std::make_shared<const Engine>(dataset);
    std::vector<RoadSpeed> rows;
    for (int round = 0; round < rounds; ++round) {
        INFO("seed ", seed, ", round ", round);
        std::erase_if(rows, [&](const RoadSpeed&) { return random.chance(0.4); });
        merge_rows(rows, random_rows(dataset.graph(), random, 1 + random.below(row_count), 0.3));
        const TrafficLayers speeds = layers_of(dataset, rows, RowKind::speeds);
        // A variant may be revised from that of the last round. Only on small maps is it quick to make many.
        const auto last = engine;
        for (const MetricChoice choice : dataset.choices_with_variants())
            if (dataset.graph().nodes.size() < 1000 && random.chance(0.6)) last->under(choice);
        engine = std::make_shared<const Engine>(*last, Traffic{speeds}, Deadline::never());
        REQUIRE(engine->lagging().empty());
        check_trees(*engine, random);

        const auto works = random_rows(dataset.graph(), random, 4, 0.6);
        const Engine lagging{*engine, Traffic{layers_of(dataset, works, RowKind::works, speeds)}};
        REQUIRE_FALSE(engine->difference_to(lagging.traffic().layers).has_lower_weights);
        check_trees(lagging, random);
    }
}

Dataset with_degree_limit(const BuiltMap& map, unsigned limit) {
    contract_dataset(DatasetWriter{map.dataset.folder()}, map.dataset, {limit, all_metrics_of(map.dataset)});
    return Dataset::open(map.dataset.folder());
}

TEST_CASE("whole trees agree with Dijkstra as roads get slower, faster, closed and open again") {
    for (std::uint64_t seed = 0; seed < 8; ++seed) check_revisions(random_town(seed).dataset, seed, 8, 6);
    const BuiltMap town = build_map({made_up_town_map()}, Stage::extracted);
    for (const unsigned limit : {0, 4}) check_revisions(with_degree_limit(town, limit), limit, 5, 30);
}

TEST_CASE("whole trees agree with Dijkstra on a real map whose roads change" *
          doctest::skip(!has_real_maps())) {
    const BuiltMap map = build_map({real_map("heidelberg").value()}, Stage::extracted);
    for (const unsigned limit : {0, 4}) check_revisions(with_degree_limit(map, limit), limit, 8, 100);
}

TEST_CASE("a revision of several cells is right on a real map" * doctest::skip(!has_real_maps())) {
    const BuiltMap map = build_map({real_map("porto").value()}, Stage::extracted);
    check_revisions(with_degree_limit(map, 20), 1, 2, 40'000);
}

TEST_CASE("a revision of several metrics can be interrupted at any moment") {
    const BuiltMap city = build_map({grid_city_map()}, Stage::with_core);
    const Engine stored{city.dataset};
    RandomRequests random{stored.catalog(), stored.graph(), 1};
    const Traffic traffic{
        layers_of(city.dataset, random_rows(stored.graph(), random, 20, 0.5), RowKind::speeds)};
    std::size_t interrupted = 0;
    for (std::chrono::microseconds limit{10}; interrupted < 25; limit += limit / 2, ++interrupted) {
        try {
            const Engine revised{stored, traffic, Deadline{Deadline::Clock::now() + limit}};
            check_arc_costs(revised);
            break;
        } catch (const Interrupted&) {
            continue;
        }
    }
    CHECK(interrupted > 0);
}

TEST_CASE("whole trees show a revision that ignores the extents") {
    const BuiltMap town = build_map({made_up_town_map()});
    const Engine stored{town.dataset};
    RandomRequests random{stored.catalog(), stored.graph(), 1};
    const StatedRules stated = StatedRules::preset(stored.catalog(), 0);
    std::size_t caught = 0;
    for (int round = 0; round < 10; ++round) {
        const Engine closed{
            stored, {layers_of(town.dataset, random_rows(stored.graph(), random, 10, 1), RowKind::works)}};
        const std::vector<NodeId> nodes{closed.lagging().begin(), closed.lagging().end()};
        const auto root = id_at<NodeId>(random.below(stored.graph().nodes.size()));
        const auto is_right = [&](const ChangedNodes& changed) {
            const Revision revision{stored.hierarchy(), {closed.graph()}, changed};
            return has_right_trees({revision.hierarchy(), rules_of(stored.catalog(), stated).through},
                                   {closed, stated}, nullptr, root);
        };
        CHECK(is_right({nodes, nodes}));
        caught += !is_right({nodes});
    }
    CHECK(caught > 0);
}

}  // namespace
}  // namespace sidestep
