// The judge itself, on a map small enough to know the answers.

#include <doctest/doctest.h>

#include "router/search/route/route.hpp"
#include "router/search/snap/snap.hpp"
#include "router/verify/plain_dijkstra.hpp"
#include "tests/support/sketch.hpp"

namespace sidestep {
namespace {

TEST_CASE("the judge names what is wrong with a path") {
    const BuiltMap map = Sketch{"a-1-b---c-2-d"}
                             .way("ab")
                             .way("bc", {{"toll", "yes"}, {"maxheight", "2.55"}})
                             .way("cd")
                             .build();
    const Engine engine{map.dataset};
    const Catalog& catalog = engine.catalog();
    const Query query{engine, Rules{catalog, 0}};
    std::array ends{snap(engine.graph(), query.rules, {map['1']}).value(),
                    snap(engine.graph(), query.rules, {map['2']}).value()};
    Path path = find_route(query, ends, false).value().front();
    REQUIRE(path.nodes.size() == 3);
    StatedRules stated = StatedRules::preset(catalog, 0);
    const std::size_t toll = catalog.find_label("toll").value();

    std::string expected;
    SUBCASE("a vehicle exactly at a limit") { stated.size[Dimension::height] = 2.55; }
    SUBCASE("a vehicle just over a limit") {
        stated.size[Dimension::height] = 2.551;
        expected = "it takes a road or turn that the request forbids";
    }
    SUBCASE("an avoided label") {
        stated.avoid.set(toll);
        expected = "it takes a road or turn that the request forbids";
    }
    SUBCASE("a discouraged label") {
        stated.discourage = {{toll, 2}};
        expected = "its cost is not that of its parts";
    }
    SUBCASE("an avoided area between two junctions") {
        const Coordinate at = interpolate(map['b'], map['c'], 0.5);
        stated.avoid_area = {{at.x - 99, at.y - 99}, {at.x + 99, at.y - 99}, {at.x, at.y + 99}};
        expected = "it takes a road that is closed";
    }
    SUBCASE("a gap") {
        path.nodes.erase(path.nodes.begin() + 1);
        expected = "it takes a turn that does not exist";
    }
    SUBCASE("another start") {
        ++path.start_offset;
        expected = "it does not begin at the source";
    }
    SUBCASE("another end") {
        ++path.end_offset;
        expected = "it does not end at the target";
    }
    CHECK(PlainDijkstra{catalog, engine.graph(), stated}.fault_in(path, ends[0], ends[1]) == expected);
}

}  // namespace
}  // namespace sidestep
