#include <doctest/doctest.h>

#include "tests/support/town.hpp"

// Which restricted roads a route may begin and end on.

namespace sidestep {
namespace {

const std::vector<SketchTags> restricted_kinds{
    {{"access", "private"}},
    {{"access", "destination"}},
    {{"motor_vehicle:conditional", "no @ (Nov-May)"}},
    {{"motor_vehicle:conditional", "no @ (22:00-06:00)"}},
    {{"hov", "designated"}},
    {{"hazmat", "destination"}},
    {{"maxweight", "7.5"}, {"maxweight:conditional", "none @ destination"}}};

std::string tanker_route(const Town& town, std::string_view from, std::string_view to) {
    return town.route(from, to, "hazmat=true", "truck").nodes;
}

TEST_CASE("one exemption opens no other") {
    for (const SketchTags& own : restricted_kinds)
        for (const SketchTags& other : restricted_kinds) {
            if (own == other) continue;
            const Town town = Sketch{R"(
                s-1-a-b-2-t
                |         |
                |         |
                x---------y)"}
                                  .way("sa", own)
                                  .way("ab", other)
                                  .way("bt")
                                  .way("sxyt")
                                  .build(Stage::with_core);
            CHECK(tanker_route(town, "1", "2") == "sxyt");
            CHECK(tanker_route(town, "2", "1") == "tyxs");
        }
}

TEST_CASE("an exemption ends at the first public road") {
    for (const SketchTags& kind : restricted_kinds) {
        const Town town = Sketch{R"(
            p-1-a-2-b-t
                |   |
                x---y)"}
                              .way("pa", kind)
                              .way("ab", kind)
                              .way("bt")
                              .way("axyb", {{"tunnel", "yes"}})
                              .build(Stage::with_core);
        CHECK(tanker_route(town, "1", "t") == "axybt");
        CHECK(tanker_route(town, "t", "1") == "tbyxa");
        CHECK(tanker_route(town, "1", "2") == "a");
    }
}

TEST_CASE("a stop that public roads serve from one side has no exemption from the other") {
    const Town town = Sketch{R"(
              p---c
              1   |
        s-a---j---b-t
        |           |
        v-----------u)"}
                          .way("sa", {{"oneway", "yes"}})
                          .way("aj", {{"oneway", "yes"}})
                          .way("jbtuvs", {{"oneway", "yes"}})
                          .way("jp")
                          .way("pcb")
                          .restriction({{"restriction:conditional", "no_left_turn @ (Mo-Fr 07:00-09:00)"},
                                        {"from", "aj"},
                                        {"via", "j"},
                                        {"to", "jp"}})
                          .build(Stage::with_core);
    CHECK(town.route("a", "1").nodes == "ajbcp");
    CHECK(town.route("a", "1", "allow=part_time_ban").nodes == "aj");
}

TEST_CASE("an exemption lasts past a public road that the request avoids") {
    const Town town = Sketch{R"(
        p-1-a---b-----------t
            |   |
            x---y)"}
                          .way("pab", {{"access", "destination"}})
                          .way("bt")
                          .way("axyb", {{"tunnel", "yes"}})
                          .build(Stage::with_core);
    CHECK(town.route("1", "t", "avoid=tunnel").nodes == "abt");
}

TEST_CASE("an end gets every exemption that it cannot do without") {
    for (const SketchTags& inner : restricted_kinds)
        for (const SketchTags& outer : {restricted_kinds[0], restricted_kinds[2], restricted_kinds[5]}) {
            const Town town = Sketch{"s---------------a-b-c-d1e"}
                                  .way("sa")
                                  .way("ab", outer)
                                  .way("bc")
                                  .way("cd", inner)
                                  .way("de")
                                  .build(Stage::with_core);
            CHECK(tanker_route(town, "s", "1") == "sabcd");
            CHECK(tanker_route(town, "1", "s") == "dcbas");
        }
}

TEST_CASE("a street behind a private road can be reached, even if a one-way keeps it from being left") {
    const Town town = Sketch{"s-------------------a-b-c-d1e"}
                          .way("sa")
                          .way("ab", {{"oneway", "yes"}})
                          .way("bc", {{"access", "private"}})
                          .way("cde")
                          .way("as", {{"oneway", "yes"}, {"name", "Back"}})
                          .build(Stage::with_core);
    CHECK(town.route("s", "1").nodes == "sabcd");
}

TEST_CASE("a village behind a limit that spares deliveries can be served by any size") {
    const Town town = Sketch{R"(
        s-----------------a-b-c1d
                          x-y)"}
                          .way("sax")
                          .way("ab", restricted_kinds[6])
                          .way("xyb", {{"maxweight", "7.5"}})
                          .way("bcd")
                          .build(Stage::with_core);
    CHECK(town.route("s", "1", "", "truck").nodes == "sabc");
    CHECK(town.route("s", "1", "weight=12", "delivery").nodes == "sabc");
}

TEST_CASE("a limit that spares deliveries stays shut where a public road will do") {
    const Town town = Sketch{R"(
        s-----------------a-b-c1d
                          x-y)"}
                          .way("sax")
                          .way("ab", restricted_kinds[6])
                          .way("xyb", {{"hazmat", "no"}})
                          .way("bcd")
                          .build(Stage::with_core);
    CHECK(town.route("s", "1", "", "truck").nodes == "saxybc");
    CHECK(tanker_route(town, "s", "1") == "sabc");
}

TEST_CASE("queue lanes do not close a ferry, and the car park beside them stays closed") {
    const SketchTags customers{{"highway", "service"}, {"access", "customers"}};
    const Town town = Sketch{R"(
        s-pgoa-bq-t
        | |       |
        | u-------v
        |         |
        |         |
        x---------y)"}
                          .step(400)
                          .way("sp")
                          .way("qt")
                          .way("pgo", customers)
                          .node("g", {{"barrier", "gate"}, {"access", "customers"}})
                          .way("oa")
                          .way("bq", customers)
                          .way("puv", customers)
                          .way("ab", {{"route", "ferry"}, {"access", "customers"}, {"duration", "00:01"}})
                          .way("sxyvt", {{"maxspeed", "10"}})
                          .build(Stage::with_core);
    CHECK(town.route("s", "t").nodes == "spgoabqt");
    CHECK(town.route("t", "s", "", "truck").nodes == "tqbaogps");
    CHECK(town.route("s", "t", "avoid=ferry").nodes == "sxyvt");
}

TEST_CASE("blocked_by names a load") {
    const Town town = Sketch{"s-a-b-c-t"}
                          .way("sa")
                          .way("ab", {{"hazmat:water", "no"}})
                          .way("bc", {{"trailer", "no"}})
                          .way("ct")
                          .build(Stage::with_core);
    CHECK(town.route("s", "t", "hazmat=water,E").blocked_by == "hazmat");
    CHECK(town.route("s", "t", "", "truck").blocked_by == "trailer");
    CHECK(town.route("s", "t", "hazmat=e&trailer=false", "truck").nodes == "sabct");
    CHECK(town.get("/route/v1/truck/{st}?hazmat=F").is_refusal("InvalidQuery", "water"));
    CHECK(town.post("/route/v1/driving", R"({"coordinates": <st>, "hazmat": true})")
              .is_refusal("NoRoute", "hazmat=false"));
}

}  // namespace
}  // namespace sidestep
