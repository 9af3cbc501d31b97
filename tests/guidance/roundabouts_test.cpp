#include <doctest/doctest.h>

#include <nlohmann/json.hpp>

#include "tests/guidance/told.hpp"

namespace sidestep {
namespace {

/// A roundabout with a radius of two steps. Traffic from the west meets the southern road first.
Town circus(double step, const std::string& name = "", const SketchTags& south = road("primary", "Dale")) {
    return Sketch{R"(
              n

              d
             h
        w---a   c---e
             f g
              b

              s)"}
        .step(step)
        .way("afbgcdha", road("primary", name, {{"junction", "roundabout"}}))
        .way("wa", road("primary", "High"))
        .way("bs", south)
        .way("ce", road("primary", "Mill"))
        .way("dn", road("primary", "Hill"))
        .build();
}

}  // namespace

TEST_CASE("a roundabout counts its exits") {
    const Town town = circus(20);
    CHECK(told(town, "ws") == "depart: High | roundabout 1 at a: Dale | exit roundabout 1 at b: Dale");
    CHECK(told(town, "wn") == "depart: High | roundabout 3 at a: Hill | exit roundabout 3 at d: Hill");
}

TEST_CASE("private roads, tracks and entries are no exits, but service roads and avoided roads are") {
    CHECK(told(circus(20, "", road("service")), "we") ==
          "depart: High | roundabout 2 at a: Mill | exit roundabout 2 at c: Mill");
    CHECK(told(circus(20, "", road("service", "", {{"access", "private"}})), "we") ==
          "depart: High | roundabout 1 at a: Mill | exit roundabout 1 at c: Mill");
    CHECK(told(circus(20, "", road("track", "", {{"motor_vehicle", "yes"}})), "we") ==
          "depart: High | roundabout 1 at a: Mill | exit roundabout 1 at c: Mill");
    CHECK(told(circus(20, "", road("primary", "Dale", {{"oneway", "-1"}})), "we") ==
          "depart: High | roundabout 1 at a: Mill | exit roundabout 1 at c: Mill");
    CHECK(told(circus(20, "", road("primary", "Dale", {{"toll", "yes"}})), "we", "avoid=toll") ==
          "depart: High | roundabout 2 at a: Mill | exit roundabout 2 at c: Mill");
}

TEST_CASE("private roads are exits of a private roundabout") {
    const SketchTags estate{{"access", "private"}};
    const Town town = Sketch{R"(
              d
        w---a   c---e
              b
              s)"}
                          .step(50)
                          .way("abcda", {{"junction", "roundabout"}, {"access", "private"}})
                          .way("wa", estate)
                          .way("bs", estate)
                          .way("ce", estate)
                          .build();
    CHECK(told(town, "we") == "depart | roundabout 2 at a | exit roundabout 2 at c");
}

TEST_CASE("an exit that shares its junction with the entry counts") {
    const Town town = Sketch{R"(
              d
        w---a   c---e
              b
            s)"}
                          .step(20)
                          .way("abcda", road("primary", "", {{"junction", "roundabout"}}))
                          .way("wa")
                          .way("as")
                          .way("ce")
                          .build();
    CHECK(told(town, "we") == "depart | roundabout 2 at a | exit roundabout 2 at c");
}

TEST_CASE("a route may begin or end on a roundabout") {
    const Town town = circus(20);
    CHECK(told(town, "fe") == "depart | exit roundabout 2 at c: Mill");
    CHECK(told(town, "wg") == "depart: High | roundabout right at a");
}

TEST_CASE("a large circle with a name of its own is a rotary") {
    const Town town = circus(20, "Circus");
    CHECK(told(town, "we") == "depart: High | rotary 2 at a: Mill | exit rotary 2 at c: Mill");
    const auto reply = town.get("/route/v1/driving/{we}?steps=true").json();
    CHECK(reply["routes"][0]["legs"][0]["steps"][1]["rotary_name"] == "Circus");
    CHECK(told(circus(20, "High"), "we") ==
          "depart: High | roundabout 2 at a: Mill | exit roundabout 2 at c: Mill");
}

TEST_CASE("a small roundabout at a crossroads is a turn") {
    const Town town = circus(4);
    CHECK(told(town, "wn") == "depart: High | roundabout turn left at a: Hill");
    CHECK(told(town, "we") == "depart: High | roundabout turn straight at a: Mill");
}

TEST_CASE("arms that share a junction count in the order of circling, on either side of the road") {
    for (const bool drives_on_left : {false, true}) {
        const SketchTags side{{"driving_side", drives_on_left ? "left" : "right"}};
        SketchTags ring = side;
        ring.emplace_back("junction", "roundabout");
        const Town town = Sketch{R"(
                  y
                  n
            w   e   b   x
                  s

              l       r)"}
                              .step(10)
                              .way(drives_on_left ? "senbs" : "sbnes", road("primary", "", ring))
                              .way("ls", road("primary", "", side))
                              .way("rs", road("primary", "", side))
                              .way("we")
                              .way("ny")
                              .way("bx")
                              .build();
        const std::string ahead = drives_on_left ? "rl" : "lr";
        const std::string behind = drives_on_left ? "lr" : "rl";
        CHECK(told(town, ahead) == (drives_on_left ? "depart | roundabout turn left at s"
                                                   : "depart | roundabout turn right at s"));
        CHECK(told(town, behind) == "depart | roundabout 4 at s | exit roundabout 4 at s");
        CHECK(told(town, ahead.substr(0, 1) + "y") == "depart | roundabout 3 at s | exit roundabout 3 at n");
        CHECK(told(town, behind.substr(0, 1) + "y") == "depart | roundabout 2 at s | exit roundabout 2 at n");
    }
}

TEST_CASE("a mini-roundabout counts its exits from the side that one drives on") {
    const auto exit_to_west = [](const std::string& side) {
        const Town town = Sketch{R"(
              n
            w m e
              s)"}
                              .way("smn", {{"driving_side", side}})
                              .way("wme")
                              .node("m", {{"highway", "mini_roundabout"}})
                              .build();
        CHECK(told(town, "sw") == "depart | roundabout turn left at m");
        return town.get("/route/v1/driving/{sw}?steps=true")
            .json()["routes"][0]["legs"][0]["steps"][1]["maneuver"]["exit"];
    };
    CHECK(exit_to_west("right") == 3);
    CHECK(exit_to_west("left") == 1);
}

}  // namespace sidestep
