// Tables with stops that a vehicle's size confines, on a map that is large enough to have others.

#include <doctest/doctest.h>
#include <fmt/core.h>

#include <random>

#include "router/search/route/route.hpp"
#include "router/search/snap/snap.hpp"
#include "router/search/table/table.hpp"
#include "router/verify/stated_query.hpp"
#include "tests/support/sketch.hpp"

namespace sidestep {
namespace {

constexpr int blocks = 24;
constexpr double block_degrees = 0.002;

/// In the block beside junction `at` of the diagonal. Even yards are 22 m from a street, and odd ones 100 m.
Coordinate yard_place(int at, double along) {
    return Coordinate::from_degrees(1 + (at + along) * block_degrees,
                                    (at + (at % 2 == 0 ? 0.1 : 0.45)) * block_degrees);
}

/// A grid of streets, with a yard behind a low arch in each block of its diagonal.
std::string grid_with_yards() {
    std::string nodes;
    std::string ways;
    int way_id = 0;
    const auto node = [&](int id, Coordinate place) {
        nodes += fmt::format(R"(<node id="{}" lon="{}" lat="{}"/>)", id, place.lon(), place.lat());
    };
    const auto way = [&](int from, int to, std::string_view tags = "") {
        ways += fmt::format(R"(<way id="{}"><nd ref="{}"/><nd ref="{}"/>)", ++way_id, from, to) +
                fmt::format(R"(<tag k="highway" v="residential"/>{}</way>)", tags);
    };
    const auto junction = [](int x, int y) { return 1 + x + 100 * y; };
    for (int y = 0; y <= blocks; ++y)
        for (int x = 0; x <= blocks; ++x) {
            node(junction(x, y), Coordinate::from_degrees(1 + x * block_degrees, y * block_degrees));
            if (x > 0) way(junction(x - 1, y), junction(x, y));
            if (y > 0) way(junction(x, y - 1), junction(x, y));
        }
    for (int at = 0; at < blocks; ++at) {
        const int gate = 10'000 + 2 * at;
        node(gate, yard_place(at, 0.4));
        node(gate + 1, yard_place(at, 0.6));
        way(junction(at, at), gate, R"(<tag k="maxheight" v="3"/>)");
        way(gate, gate + 1);
    }
    return "<osm>" + nodes + ways + "</osm>";
}

TEST_CASE("a table frees the same confined stops as its routes do") {
    const TemporaryFolder folder;
    const Engine engine{build_map({folder.write("yards.osm", grid_with_yards())}, Stage::with_core).dataset};
    const Catalog& catalog = engine.catalog();
    const Query query{engine,
                      rules_of(catalog, StatedRules::preset(catalog, catalog.find_vehicle("truck").value()))};
    std::size_t moved = 0;
    std::size_t gaps = 0;
    for (unsigned seed = 0; seed < 4; ++seed) {
        CAPTURE(seed);
        std::mt19937 random{seed};
        std::vector<Waypoint> stops;
        while (stops.size() < 14) {
            const int at = static_cast<int>(random() % blocks);
            const Coordinate on_street = Coordinate::from_degrees(
                1 + (at + 0.3) * block_degrees, static_cast<double>(random() % blocks) * block_degrees);
            stops.push_back(
                snap(query.graph(), query.rules, {random() % 3 == 0 ? yard_place(at, 0.5) : on_street})
                    .value());
        }
        std::vector<Waypoint> sources = stops;
        std::vector<Waypoint> targets = stops;
        const std::vector<Cost> table = find_table(query, sources, targets);
        for (std::size_t cell = 0; cell < table.size(); ++cell) {
            std::array ends{stops[cell / stops.size()], stops[cell % stops.size()]};
            const auto route = find_route(query, ends, false);
            REQUIRE(table[cell].weight == (route ? route->front().cost.weight : unreachable));
            moved += route && ends[0].metres > 10;
            gaps += !route;
        }
    }
    CHECK(moved > 30);
    CHECK(gaps > 30);
}

}  // namespace
}  // namespace sidestep
