#include <doctest/doctest.h>

#include "tests/api/towns.hpp"

// Which roads a route takes.

namespace sidestep {
namespace {

const SketchTags one_way{{"oneway", "yes"}};

TEST_CASE("each set of labels has its own best route") {
    const Town& town = four_ways();
    CHECK(town.route("s", "t").nodes == "sambt");
    CHECK(town.route("s", "t", "avoid=toll").nodes == "sacdbt");
    CHECK(town.route("s", "t", "avoid=tunnel,unpaved").nodes == "sambt");
    CHECK(town.route("s", "t", "avoid=toll,tunnel").nodes == "saefbt");
    CHECK(town.route("t", "s", "avoid=toll,tunnel,unpaved").nodes == "tbfhgeas");
}

TEST_CASE("a waypoint beside an avoided road snaps to another") {
    const Town town = Sketch{R"(
        a-----b
         1    |
              |
        d-----c)"}
                          .step(30)
                          .way("ab", {{"toll", "yes"}})
                          .way("bcd")
                          .build(Stage::with_core);
    CHECK(town.route("1", "c").nodes == "bc");
    CHECK(town.route("1", "c", "avoid=toll").nodes == "c");
}

TEST_CASE("going back along a one-way street takes a loop, which obeys the rules too") {
    const Town town = Sketch{R"(
        f-----e
        a-1-2-b
        d-----c)"}
                          .way("ab", one_way)
                          .way("bcda", {{"oneway", "yes"}, {"highway", "primary"}, {"tunnel", "yes"}})
                          .way("befa", one_way)
                          .build(Stage::with_core);
    CHECK(town.route("1", "2").distance == doctest::Approx(200).epsilon(0.01));
    CHECK(town.route("1", "1").distance == 0);
    CHECK(town.route("2", "1").nodes == "bcda");
    CHECK(town.route("2", "1", "avoid=tunnel").nodes == "befa");
    CHECK(town.route("121", "2").nodes == "bcda");
}

TEST_CASE("a road across the 180th meridian is as short as it looks") {
    const Town town = Sketch{"a--b---c--d"}.origin(179.996, 2).way("abcd").build(Stage::with_core);
    CHECK(town.route("d", "a").nodes == "dcba");
    CHECK(town.route("a", "d").distance == doctest::Approx(1000).epsilon(0.01));
}

TEST_CASE("roads for residents begin and end routes, but carry no through traffic") {
    const Town town = Sketch{R"(
        s-a-m-1-n-b-t
          |       |
          |       |
          x-------y)"}
                          .way("sa")
                          .way("bt")
                          .way("amnb", {{"access", "destination"}})
                          .way("axyb")
                          .build(Stage::with_core);
    CHECK(town.route("s", "t").nodes == "saxybt");
    CHECK(town.route("s", "1").nodes == "sam");
    CHECK(town.route("1", "t").nodes == "nbt");
    CHECK(town.route("s", "t", "allow=no_through").nodes == "samnbt");
    CHECK(town.route("s", "t", "allow=no_through&avoid=no_through").nodes == "saxybt");
    CHECK(town.route("s", "1", "avoid=no_through").nodes.find('m') == std::string::npos);
}

TEST_CASE("a street between private gates can be reached, but is no short cut") {
    const SketchTags gate{{"barrier", "gate"}, {"access", "private"}};
    const Town town = Sketch{R"(
        s-a-g-1-h-b-t
          |       |
          |       |
          x-------y)"}
                          .way("sa")
                          .way("bt")
                          .way("aghb")
                          .way("axyb")
                          .node("g", gate)
                          .node("h", gate)
                          .build(Stage::with_core);
    CHECK(town.route("s", "t").nodes == "saxybt");
    CHECK(town.route("s", "1").nodes == "sag");
    CHECK(town.route("1", "t").nodes == "hbt");
}

TEST_CASE("a ban by way of a road holds across a waypoint on that road") {
    const Town town = Sketch{R"(
            x   e
        a---b-1-c---d)"}
                          .way("ab", one_way)
                          .way("xb", one_way)
                          .way("bc", one_way)
                          .way("cd", one_way)
                          .way("ced", one_way)
                          .restriction("no_straight_on", "ab", "bc", "cd")
                          .build(Stage::with_core);
    CHECK(town.route("a", "d").nodes == "abced");
    CHECK(town.route("x", "d").nodes == "xbcd");
    CHECK(town.route("a", "1").nodes == "ab");
    CHECK(town.route("1", "d").nodes == "cd");
    CHECK(town.route("a1", "d").nodes == "abced");
    CHECK(town.route("x1", "d").nodes == "xbcd");
}

TEST_CASE("a turn ban binds only the vehicles that it names") {
    const Town town = Sketch{R"(
            d---e
        a---b---c)"}
                          .way("ab", one_way)
                          .way("bc", one_way)
                          .way("ced", one_way)
                          .way("bd", one_way)
                          .restriction({{"restriction", "no_left_turn"},
                                        {"except", "bus"},
                                        {"from", "ab"},
                                        {"via", "b"},
                                        {"to", "bd"}})
                          .build(Stage::with_core);
    CHECK(town.route("a", "d").nodes == "abced");
    CHECK(town.route("a", "d", "", "bus").nodes == "abd");
}

TEST_CASE("a waypoint by a scrap of road moves to one that connects") {
    const Town town = Sketch{R"(
        a--------------b
        |    p-1-q     |
        |              |
        |              |
        d--------------c)"}
                          .step(20)
                          .way("ab")
                          .way("bc")
                          .way("cd")
                          .way("da")
                          .way("pq")
                          .build(Stage::with_core);
    CHECK(town.route("1", "a").nodes == "a");
    CHECK(town.route("a", "1").distance == doctest::Approx(140).epsilon(0.02));
}

TEST_CASE("a vehicle goes only where it fits, and at the limit it fits") {
    const Town town = Sketch{R"(
        s-a---b-t
          c---d)"}
                          .way("sa")
                          .way("bt")
                          .way("ab", {{"maxheight", "3.8"}})
                          .way("acdb", {{"maxweight", "12"}})
                          .build(Stage::with_core);
    CHECK(town.route("s", "t", "height=3.8").nodes == "sabt");
    CHECK(town.route("s", "t", "height=3.81").nodes == "sacdbt");
    CHECK(town.route("s", "t", "height=4&weight=12.5").nodes == "NoRoute");
    CHECK(town.route("s", "t", "", "truck").nodes == "NoRoute");
    CHECK(town.route("s", "t", "weight=12", "truck").nodes == "sacdbt");
}

TEST_CASE("a route keeps its direction at a waypoint, unless asked not to") {
    const Town town = Sketch{R"(
        a-2-1-b
        d-----c)"}
                          .way("ab")
                          .way("bc")
                          .way("cd")
                          .way("da")
                          .build(Stage::with_core);
    CHECK(town.route("21", "2", "continue_straight=false").distance == doctest::Approx(400).epsilon(0.01));
    CHECK(town.route("21", "2").distance > 700);
    CHECK(town.route("2", "1", "bearings=270,20;").nodes.starts_with("a"));
    CHECK(town.route("2", "1", "bearings=90,20;90,20").nodes.empty());
}

TEST_CASE("approaches put the stop on the wanted side") {
    const Town town = Sketch{R"(
        a-1---b
        |   2 |
        |     |
        |     |
        d-----c)"}
                          .step(20)
                          .way("ab")
                          .way("bc")
                          .way("cd")
                          .way("da")
                          .build(Stage::with_core);
    CHECK(town.route("1", "2", "approaches=;curb").nodes.empty());
    CHECK(town.route("1", "2", "approaches=;opposite").nodes.ends_with("b"));
}

TEST_CASE("a waypoint lies on a ferry only with snapping=any") {
    const Town town = Sketch{"s-a--1------b-t"}
                          .way("sa")
                          .way("bt")
                          .way("ab", {{"route", "ferry"}, {"motorcar", "yes"}})
                          .build(Stage::with_core);
    CHECK(town.route("1", "t").nodes == "abt");
    CHECK(town.route("1", "t", "snapping=any").nodes == "bt");
}

TEST_CASE("standing at both ends of a private road gives no right to drive along it") {
    const Town town = Sketch{R"(
        s-a--1--b-t
          |     |
          x-----y)"}
                          .way("ab", {{"access", "private"}})
                          .way("saxybt")
                          .build(Stage::with_core);
    CHECK(town.route("a", "b").nodes == "axyb");
    CHECK(town.route("a", "1").distance == doctest::Approx(300).epsilon(0.01));
    CHECK(town.route("1", "b").distance == doctest::Approx(300).epsilon(0.01));
}

TEST_CASE("at the end of a one-way street there is still the route that stays in place") {
    const Town town = Sketch{"a---b"}.way("ab", one_way).build(Stage::with_core);
    CHECK(town.route("b", "b").nodes == "b");
    CHECK(town.route("b", "b").distance == 0);
}

}  // namespace
}  // namespace sidestep
