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

TEST_CASE("a driveway or a road that only enters is no exit, but one that the request avoids is") {
    CHECK(told(circus(20, "", road("service")), "we") ==
          "depart: High | roundabout 1 at a: Mill | exit roundabout 1 at c: Mill");
    CHECK(told(circus(20, "", road("primary", "Dale", {{"oneway", "-1"}})), "we") ==
          "depart: High | roundabout 1 at a: Mill | exit roundabout 1 at c: Mill");
    CHECK(told(circus(20, "", road("primary", "Dale", {{"toll", "yes"}})), "we", "avoid=toll") ==
          "depart: High | roundabout 2 at a: Mill | exit roundabout 2 at c: Mill");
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

}  // namespace sidestep
