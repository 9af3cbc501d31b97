// Isochrones against Dijkstra: their search exactly, and their outlines to within a few cells.

#include <doctest/doctest.h>

#include "router/search/isochrone/isochrone.hpp"
#include "router/search/table/table.hpp"
#include "router/verify/random_requests.hpp"
#include "router/verify/stated_query.hpp"
#include "router/verify/timed_dijkstra.hpp"
#include "tests/support/random_town.hpp"

namespace sidestep {
namespace {

/// A random isochrone, and the judge of how far any place is from its centre.
struct JudgedIsochrone {
    JudgedIsochrone(const Engine& town, RandomRequests& random, bool is_timed)
        : engine{town},
          stated{random.chance(0.5) ? random.stated_rules() : StatedRules::preset(town.catalog(), 0)},
          budgets{random.chance(0.5) ? Direction::forward : Direction::backward,
                  random.chance(0.5) ? &Cost::duration : &Cost::length} {
        if (random.chance(0.3)) random.add_penalties(stated);
        stated.discourage.clear();
        if (is_timed) stated.time = TravelTime{random.time().moment, !is_outward()};
        const std::uint32_t unit = budgets.measure == &Cost::length ? 1000 : town.catalog().ticks_per_second;
        budgets.amounts = {static_cast<std::uint32_t>(20 + random.below(130)) * unit};
    }

    bool is_outward() const { return budgets.direction == Direction::forward; }

    /// The least amount between the centre and one of `places`, or `unreachable`.
    std::uint32_t amount_to(const Waypoint& centre, const std::vector<Position>& places) const {
        const PlainDijkstra plain{engine.catalog(), engine.graph(), stated};
        const PlainDijkstra::End source = is_outward() ? plain.source_at(centre) : PlainDijkstra::End{places};
        const PlainDijkstra::End target = is_outward() ? PlainDijkstra::End{places} : plain.target_at(centre);
        if (!stated.time) return plain.weight(source, target, budgets.measure);
        const Cost cost =
            TimedDijkstra{engine.catalog(), engine.graph(), stated}.cost(source, target, budgets.measure);
        return cost.is_finite() ? cost.*budgets.measure : unreachable;
    }

    const Engine& engine;
    StatedRules stated;
    Budgets budgets;
};

TEST_CASE("an isochrone's search reaches each node with Dijkstra's least time or length, and no other node") {
    std::size_t within = 0;
    std::size_t beyond = 0;
    for (std::uint64_t seed = 0; seed < 12; ++seed) {
        const BuiltMap town = random_town(seed, seed >= 4);
        const Engine engine{town.dataset};
        const Graph& graph = engine.graph();
        RandomRequests random{engine.catalog(), graph, seed};
        for (int round = 0; round < 16; ++round) {
            const JudgedIsochrone judged{engine, random, seed >= 4 && round % 4 != 0};
            const StatedQuery asked{engine, judged.stated};
            const Waypoint centre = random.waypoint(asked.query().rules).value();
            const auto& starts = judged.is_outward() ? centre.departures : centre.arrivals;
            const ReachedNodes reached = ReachedNodes::find(asked.query(), judged.budgets, starts);
            const Rules untimed = asked.query().rules.untimed(engine.catalog());
            const EndRule far_end{graph, untimed, opposite(judged.budgets.direction)};

            for (std::size_t number = 0; number < 2 * graph.roads.size(); ++number) {
                const auto node = id_at<NodeId>(number);
                const Length length = graph[node].cost.length;
                const Length offset = judged.is_outward() ? 0 : length;
                // The search only enters such a node. Whether any of it is drawn is decided later.
                if (!Costing{graph, asked.query().penalties}.of(node, 0, length).is_finite()) continue;
                std::vector<Position> places;
                graph.for_node_and_copies(node, [&](NodeId copy) { places.push_back({copy, offset}); });
                const std::uint32_t least = judged.amount_to(centre, places);
                const bool is_within = least <= judged.budgets.amounts[0];
                const std::uint32_t found = std::ranges::count(reached.starts(), Position{node, offset}) > 0
                                                ? 0
                                                : std::min(reached.spent_to(node).amount, unreachable);
                INFO("seed ", seed, ", round ", round, ", node ", number);
                // With a time, the search may miss a way in through a timed ban that spares destination
                // traffic, where roads with other restrictions follow. It must never reach too far.
                if (judged.stated.time && far_end.is_open(node))
                    CHECK(found >= least);
                else
                    CHECK(found == (is_within ? least : unreachable));
                ++(is_within ? within : beyond);
            }
        }
    }
    CHECK(within > 5000);
    CHECK(beyond > 5000);
}

TEST_CASE("an isochrone's outline holds the places that Dijkstra reaches, and not those well beyond") {
    constexpr Length clear_of_junctions = 3'000;
    std::size_t inside = 0;
    std::size_t outside = 0;
    for (std::uint64_t seed = 0; seed < 8; ++seed) {
        const BuiltMap town = random_town(seed);
        const Engine engine{town.dataset};
        const Graph& graph = engine.graph();
        RandomRequests random{engine.catalog(), graph, seed};
        for (int round = 0; round < 12; ++round) {
            const JudgedIsochrone judged{engine, random, false};
            const StatedQuery asked{engine, judged.stated};
            Waypoint centre = random.waypoint(asked.query().rules).value();
            const Region area{find_isochrones(asked.query(), centre, judged.budgets).front()};

            for (int place = 0; place < 60; ++place) {
                const Waypoint there = random.waypoint(asked.query().rules).value();
                std::vector<Position> sides;
                for (const Position side : there.arrivals)
                    graph.for_node_and_copies(side.node, [&](NodeId node) {
                        sides.push_back({node, side.offset});
                    });
                if (sides.empty() || sides[0].offset < clear_of_junctions ||
                    sides[0].offset + clear_of_junctions > graph[sides[0].node].cost.length)
                    continue;
                const double share = 1.0 * judged.amount_to(centre, sides) / judged.budgets.amounts[0];
                if ((share > 0.99 && share < 1.3) || share > 100) continue;
                INFO("seed ", seed, ", round ", round, ", place ", place, ", share ", share);
                CHECK(area.contains(there.location) == (share < 1));
                ++(share < 1 ? inside : outside);
            }
        }
    }
    CHECK(inside > 300);
    CHECK(outside > 300);
}

/// Asks for several budgets together and alone, and compares the places that each area holds with a table.
void check_areas_of(const std::filesystem::path& file, std::initializer_list<unsigned> seconds) {
    const BuiltMap map = build_map({file});
    const Engine engine{map.dataset};
    const Query query{engine, Rules{engine.catalog(), 0}};
    RandomRequests random{engine.catalog(), engine.graph(), 1};
    std::vector<Waypoint> homes;
    while (homes.size() < 3000) homes.push_back(random.waypoint(query.rules).value());
    double in_areas = 0;
    double in_table = 0;
    for (const Direction direction : {Direction::forward, Direction::backward, Direction::forward}) {
        Budgets all{direction};
        for (const unsigned amount : seconds)
            all.amounts.push_back(amount * engine.catalog().ticks_per_second);
        std::vector centre{random.waypoint(query.rules).value()};
        const auto together = find_isochrones(query, centre[0], all);
        std::vector ends = homes;
        const std::vector<Cost> table = direction == Direction::forward ? find_table(query, centre, ends)
                                                                        : find_table(query, ends, centre);
        for (std::size_t level = 0; level < together.size(); ++level) {
            CHECK(find_isochrones(query, centre[0], {direction, &Cost::duration, {all.amounts[level]}})[0] ==
                  together[level]);
            const Region area{together[level]};
            for (std::size_t home = 0; home < homes.size() && level + 1 < together.size(); ++home) {
                in_areas += area.contains(homes[home].location);
                in_table += table[home].is_finite() && table[home].duration <= all.amounts[level];
            }
        }
    }
    CHECK(in_table > 1000);
    CHECK(in_areas == doctest::Approx(in_table).epsilon(0.05));
}

TEST_CASE("an isochrone is the same whatever else is asked, and holds what the table reaches") {
    check_areas_of(made_up_town_map(), {60, 120, 180, 3600});
}

TEST_CASE("on a real map too, an isochrone stands alone and agrees with the table" *
          doctest::skip(!has_real_maps())) {
    check_areas_of(real_map("heidelberg").value(), {120, 300, 420, 600, 3600});
}

}  // namespace
}  // namespace sidestep
