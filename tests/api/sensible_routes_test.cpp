#include <doctest/doctest.h>

#include "tests/support/town.hpp"

// Routes that a driver or a walker would choose, where a legal one would merely do.

namespace sidestep {
namespace {

TEST_CASE("through traffic stays on the motorway although the ramps are faster") {
    const Town town = Sketch{R"(
        s---a---------------b---t
              c-----------d)"}
                          .step(30)
                          .way("sabt", {{"highway", "motorway"}, {"maxspeed", "80"}})
                          .way("acdb", {{"highway", "motorway_link"}, {"maxspeed", "130"}})
                          .build(Stage::with_core);
    CHECK(town.route("s", "t").nodes == "sabt");
}

TEST_CASE("a long truck makes no hairpin turn unless it must") {
    const SketchTags carriageway{{"highway", "primary"}, {"oneway", "yes"}};
    Sketch sketch{R"(
        a---1
        |                   m-------n-------o
        b---2                       p-------q)"};
    sketch.step(10).way("am", carriageway).way("mba", carriageway).way("mn");
    const Town with_loop = Sketch{sketch}.way("noqpn").build(Stage::with_core);
    CHECK(with_loop.route("1", "2").nodes == "m");
    CHECK(with_loop.route("1", "2", "", "bus").nodes == "m");
    CHECK(with_loop.route("1", "2", "", "truck").distance > 600);
    const Town without = sketch.node("n", {{"barrier", "bollard"}}).way("no").build(Stage::with_core);
    CHECK(without.route("1", "2", "", "truck").nodes != "NoRoute");
}

TEST_CASE("a long truck drives on to a dead end, and does not turn where cars must") {
    const Town town =
        Sketch{"s-1-a---e"}.way("sa").way("ae", {{"motorcar", "no"}, {"hgv", "yes"}}).build(Stage::with_core);
    CHECK(town.route("1", "s", "bearings=90,20;").nodes == "as");
    CHECK(town.route("1", "s", "bearings=90,20;", "truck").nodes == "aeas");
}

TEST_CASE("a turning circle is a place to turn") {
    const Town town = Sketch{"s-1-a-t---------e"}
                          .way("sate")
                          .node("t", {{"highway", "turning_circle"}})
                          .build(Stage::with_core);
    CHECK(town.route("1", "s", "bearings=90,20;").nodes == "atas");
}

TEST_CASE("a walker crosses a square, and goes round what stands in it") {
    const SketchTags path{{"highway", "footway"}};
    Sketch sketch{R"(
           a-----------b
           |           |
           |           |
           |    i-j    |
        s--c    | |    d--t
           |    | |    |
           |    l-k    |
           |           |
           e-----------f)"};
    sketch.step(10).profile("foot").way("sc", path).way("dt", path);
    const Town open =
        Sketch{sketch}.way("abdfeca", {{"highway", "pedestrian"}, {"area", "yes"}}).build(Stage::with_core);
    CHECK(open.route("s", "t", "", "foot").nodes == "scdt");
    const Town ring = Sketch{sketch}.way("abdfeca", {{"highway", "pedestrian"}}).build(Stage::with_core);
    CHECK(ring.route("s", "t", "", "foot").distance > 250);
    const Town with_church = sketch.bare_way("cabd")
                                 .bare_way("cefd")
                                 .bare_way("ijkli")
                                 .relation({{"type", "multipolygon"},
                                            {"highway", "pedestrian"},
                                            {"outer", "cabd"},
                                            {"outer", "cefd"},
                                            {"inner", "ijkli"}})
                                 .build(Stage::with_core);
    CHECK(with_church.route("s", "t", "", "foot").nodes == "scijdt");
}

TEST_CASE("a ferry takes the time that its relation gives") {
    const SketchTags route{
        {"type", "route"}, {"route", "ferry"}, {"duration", "00:30"}, {"member", "am"}, {"member", "mb"}};
    const Sketch shores = Sketch{"s-a---m-------b-t"}.step(2000).way("sa").way("bt").relation(route);
    const auto duration = [](const Sketch& sketch) {
        return Town{sketch.build(Stage::with_core)}.route("a", "b", "snapping=any").duration;
    };
    CHECK(duration(Sketch{shores}.way("am", {{"route", "ferry"}}).way("mb", {{"route", "ferry"}})) ==
          doctest::Approx(1800).epsilon(0.001));
    CHECK(duration(Sketch{shores}.bare_way("am").bare_way("mb")) == doctest::Approx(1800).epsilon(0.001));
    CHECK(duration(Sketch{shores}
                       .way("am", {{"route", "ferry"}, {"duration", "00:05"}})
                       .way("mb", {{"route", "ferry"}})) == doctest::Approx(300 + 1200).epsilon(0.001));
}

}  // namespace
}  // namespace sidestep
