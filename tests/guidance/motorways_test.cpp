#include <doctest/doctest.h>

#include <nlohmann/json.hpp>

#include "tests/guidance/told.hpp"

namespace sidestep {
namespace {

Town interchange() {
    return Sketch{R"(
        a---b-----------c---d
                e   f
                g   h)"}
        .way("abcd", one_way("motorway", "M1"))
        .way("be", one_way("motorway_link", "",
                           {{"destination", "Leeds"}, {"destination:ref", "A1"}, {"junction:ref", "7"}}))
        .way("fc", one_way("motorway_link"))
        .way("gefh", road("primary", "Mill"))
        .build();
}

}  // namespace

TEST_CASE("ramps are told, and passing them is not") {
    const Town town = interchange();
    CHECK(told(town, "ad") == "depart: M1");
    CHECK(told(town, "ag").starts_with("depart: M1 | off ramp slight right at b | "));
    CHECK(told(town, "hd") == "depart: Mill | on ramp right at f | merge slight left at c: M1");
}

TEST_CASE("an exit comes with its signs") {
    const auto reply = interchange().get("/route/v1/driving/{ag}?steps=true").json();
    const auto& ramp = reply["routes"][0]["legs"][0]["steps"][1];
    CHECK(ramp["destinations"] == "A1: Leeds");
    CHECK(ramp["exits"] == "7");
}

TEST_CASE("a driver is steered past a road that the request avoids") {
    const Town town = Sketch{R"(
                c
        a---b         e
                d)"}
                          .way("ab", one_way("motorway", "M1"))
                          .way("bce", one_way("motorway", "M1", {{"toll", "yes"}}))
                          .way("bde", one_way("motorway", "M1"))
                          .build();
    CHECK(told(town, "ae", "avoid=toll") == "depart: M1 | fork slight right at b: M1");

    const auto reply = town.get("/route/v1/driving/{ae}?steps=true&avoid=toll").json();
    const auto& fork = reply["routes"][0]["legs"][0]["steps"][1]["intersections"][0];
    CHECK(fork["bearings"] == nlohmann::json{76, 104, 270});
    CHECK(fork["entry"] == nlohmann::json{false, true, false});
    CHECK(fork["in"] == 2);
    CHECK(fork["out"] == 1);
}

TEST_CASE("where a ramp splits, even the branch straight on is told") {
    const Town town = Sketch{R"(
        a---b---c
               d)"}
                          .way("abc", one_way("motorway_link"))
                          .way("bd", one_way("motorway_link"))
                          .build();
    CHECK(told(town, "ac") == "depart | fork slight left at b");
}

TEST_CASE("a ramp splits, and joins a motorway from its left") {
    const Town town = Sketch{R"(
                c
        a---b
                d
        e-----------f---g)"}
                          .way("abc", one_way("motorway_link"))
                          .way("bdf", one_way("motorway_link"))
                          .way("efg", one_way("motorway", "M1"))
                          .build();
    CHECK(told(town, "ag") == "depart | fork slight right at b | merge slight right at f: M1");
}

TEST_CASE("an on-ramp merges although an off-ramp leaves at the same point") {
    const Town town = Sketch{"\na     j     b\n    i   o"}
                          .way("ajb", road("motorway"))
                          .way("ij", road("motorway_link"))
                          .way("jo", road("motorway_link"))
                          .build();
    CHECK(told(town, "ib") == "depart | merge slight left at j");
}

}  // namespace sidestep
