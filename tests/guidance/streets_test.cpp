#include <doctest/doctest.h>

#include <nlohmann/json.hpp>

#include "tests/guidance/told.hpp"

namespace sidestep {

TEST_CASE("a crossroads is a turn to either side, and nothing straight on") {
    const Town town = Sketch{R"(
          c
        a-b-d
          e)"}
                          .way("abd", road("residential", "High"))
                          .way("cbe", road("residential", "Mill"))
                          .build();
    CHECK(told(town, "ac") == "depart: High | turn left at b: Mill");
    CHECK(told(town, "ae") == "depart: High | turn right at b: Mill");
    CHECK(told(town, "ad") == "depart: High");
}

TEST_CASE("a road that merely bends needs no word, even past a driveway") {
    const Town town = Sketch{R"(
            f
        a-b-c
            d-e)"}
                          .way("abc", road("primary", "High"))
                          .way("cde", road("primary", "High", {{"maxspeed", "30"}}))
                          .way("cf", road("service"))
                          .build();
    CHECK(told(town, "ae") == "depart: High");
}

TEST_CASE("a street that turns off where another goes straight on is continued") {
    const Town town = Sketch{R"(
        a-b-c
          d)"}
                          .way("abd", road("residential", "High"))
                          .way("bc", road("residential", "Mill"))
                          .build();
    CHECK(told(town, "ad") == "depart: High | continue right at b: High");
}

TEST_CASE("a main road that turns a corner past a smaller street is told") {
    const auto past = [](const SketchTags& ahead) {
        return told(Sketch{R"(
            a---b
                    c
                 d)"}
                        .way("abd", road("primary", "High"))
                        .way("bc", ahead)
                        .build(),
                    "ad");
    };
    CHECK(past(road("residential")) == "depart: High | continue right at b: High");
    CHECK(past(road("service")) == "depart: High");
}

TEST_CASE("a new name is told once it is news") {
    const auto along = [](const std::string& second, const std::string& third) {
        return told(Sketch{"a-b-c-d"}
                        .way("ab", road("primary", "North High"))
                        .way("bc", road("primary", second))
                        .way("cd", road("primary", third))
                        .build(),
                    "ad");
    };
    CHECK(along("Mill", "Mill") == "depart: North High | new name straight at b: Mill");
    CHECK(along("", "Mill") == "depart: North High | new name straight at c: Mill");
    CHECK(along("", "North High") == "depart: North High");
    CHECK(along("Bridge", "North High") == "depart: North High");
    CHECK(along("High", "South High") == "depart: North High");
}

TEST_CASE("a road with no name is known by any of its refs") {
    const Town town = Sketch{"a-b-c-d"}
                          .way("ab", road("primary", "", {{"ref", "N 1;N 2"}}))
                          .way("bc", road("primary", "", {{"ref", "N 2"}}))
                          .way("cd", road("primary", "", {{"ref", "N 22"}}))
                          .build();
    CHECK(told(town, "ad") == "depart | new name straight at c");
}

TEST_CASE("the end of a road is told as such after other turnings") {
    const Town town = Sketch{R"(
            f   d
        a---b-1-c
                e)"}
                          .way("abc", road("residential", "High"))
                          .way("dce", road("residential", "Mill"))
                          .way("bf")
                          .build();
    CHECK(told(town, "ad") == "depart: High | end of road left at c: Mill");
    CHECK(told(town, "1d") == "depart: High | turn left at c: Mill");
}

TEST_CASE("like roads that both lead ahead are a fork") {
    const Town town = Sketch{R"(
                c
        a---b
                d)"}
                          .way("ab", road("primary", "High"))
                          .way("bc", road("primary", "Hill"))
                          .way("bd", road("primary", "Dale"))
                          .build();
    CHECK(told(town, "ac") == "depart: High | fork slight left at b: Hill");
    CHECK(told(town, "ad") == "depart: High | fork slight right at b: Dale");
}

TEST_CASE("a dual carriageway is turned off and turned round on in one step") {
    const Town town = Sketch{R"(
                  g


        d---------e---------f
        a---------b---------c


                  h)"}
                          .step(15)
                          .way("abc", one_way("primary", "Ring"))
                          .way("fed", one_way("primary", "Ring"))
                          .way("hbe", road("residential", "Mill"))
                          .way("eg", road("residential", "Hill"))
                          .build();
    CHECK(told(town, "ag") == "depart: Ring | turn left at b: Hill");
    CHECK(told(town, "gc") == "depart: Hill | turn left at b: Ring");
    CHECK(told(town, "ad") == "depart: Ring | continue uturn at b: Ring");
}

TEST_CASE("a slip road is one turn onto the street that it joins") {
    const Town town = Sketch{R"(
        a-----b---c-----d
                g
                 h
                  e



                  f)"}
                          .step(10)
                          .way("abcd", road("primary", "High"))
                          .way("ec", one_way("primary", "Mill"))
                          .way("ef", road("primary", "Mill"))
                          .way("bghe", one_way("primary_link"))
                          .build();
    CHECK(told(town, "af") == "depart: High | turn right at b: Mill");
}

TEST_CASE("a staggered junction is crossed straight, unless the stagger is long") {
    const auto across = [](double step) {
        return told(Sketch{R"(
                      e
            a---------b
                      c---------d
                      f)"}
                        .step(step)
                        .way("ab", road("residential", "High"))
                        .way("cd", road("residential", "High"))
                        .way("ebcf", road("residential", "Mill"))
                        .build(),
                    "ad");
    };
    CHECK(across(3) == "depart: High");
    CHECK(across(40) == "depart: High | turn right at b: Mill | turn left at c: High");
}

TEST_CASE("boarding and leaving a ferry are told") {
    const Town town = Sketch{"a-b---c-d"}
                          .way("ab", road("primary", "Quay"))
                          .way("cd", road("primary", "Quay"))
                          .way("bc", {{"route", "ferry"}, {"motor_vehicle", "yes"}, {"name", "Puffin"}})
                          .build();
    CHECK(told(town, "ad") ==
          "depart: Quay | notification straight at b: Puffin | notification straight at c: Quay");
}

TEST_CASE("a cyclist is told to push, however short the stretch") {
    const Town town = Sketch{R"(
        a---------b-c---e
                    |
                    |
                    d)"}
                          .step(10)
                          .profile("bicycle")
                          .way("ab", road("residential", "High"))
                          .way("bc", road("footway"))
                          .way("dce", road("residential", "Mill"))
                          .build();
    const auto steps = town.get("/route/v1/bicycle/{ad}?steps=true").json()["routes"][0]["legs"][0]["steps"];
    REQUIRE(steps.size() == 4);
    CHECK(steps[1]["mode"] == "pushing bike");
    CHECK(steps[2]["mode"] == "cycling");
}

TEST_CASE("turning round at a dead end is told") {
    const Town town = Sketch{"a-1-2-b"}.way("ab", road("residential", "High")).build();
    CHECK(told(town, "21", "bearings=90,10;") == "depart: High | continue uturn at b: High");
}

TEST_CASE("no fork is told where another street lies on the side to keep to") {
    const Town town = Sketch{R"(
        w         j         e



                           p


                         q)"}
                          .step(20)
                          .way("wje", road("secondary", "Main"))
                          .way("jp", road("secondary", "First"))
                          .way("jq", road("secondary", "Second"))
                          .build();
    CHECK(told(town, "wp") == "depart: Main | turn slight right at j: First");
}

TEST_CASE("a narrow split gets a word, though one branch is straighter") {
    const Town town = Sketch{R"(
        w     j         e



                       p)"}
                          .step(20)
                          .way("wje")
                          .way("jp")
                          .build();
    CHECK(told(town, "we") == "depart | fork slight left at j");
}

TEST_CASE("a main road that bends gets a word if a street leads straight on") {
    const auto past = [](const char* highway) {
        const Town town = Sketch{R"(
            w   j   s

                    e)"}
                              .way("wje", road("primary", "High"))
                              .way("js", road(highway))
                              .build();
        return told(town, "we");
    };
    CHECK(past("residential") == "depart: High | fork slight right at j: High");
    CHECK(past("service") == "depart: High");
}

TEST_CASE("turning back across a crossing of dual carriageways is one U-turn") {
    const Town town = Sketch{R"(
               n  m
        w      h  g      f


        a      b  c      e
               s  t)"}
                          .step(10)
                          .way("ab", one_way("primary", "Avenue"))
                          .way("bc", one_way("primary", "Ring"))
                          .way("ce", one_way("primary", "Avenue"))
                          .way("fghw", one_way("primary", "Avenue"))
                          .way("tcgm", one_way("primary", "Ring"))
                          .way("nhbs", one_way("primary", "Ring"))
                          .build();
    CHECK(told(town, "aw") == "depart: Avenue | continue uturn at c: Avenue");
}

TEST_CASE("a traffic island needs no words") {
    const Town town = Sketch{R"(
               h  g
        a     b    e     f
               c  d)"}
                          .step(10)
                          .way("ab", road("secondary", "Road"))
                          .way("ef", road("secondary", "Road"))
                          .way("bcde", one_way("secondary", "Road"))
                          .way("eghb", one_way("secondary", "Road"))
                          .build();
    CHECK(told(town, "af") == "depart: Road");
}

TEST_CASE("a corner is a turn, also past a mere driveway or onto a ferry") {
    const auto corner = [](const SketchTags& ahead, const SketchTags& right) {
        return told(Sketch{"\na j b\n\n  p q"}
                        .way("aj", road("primary", "Quay"))
                        .way("jb", ahead)
                        .way("jp", right)
                        .way("pq", road("primary", "Pier"))
                        .build(),
                    "aq");
    };
    CHECK(corner(road("service"), road("primary", "Pier")) == "depart: Quay | turn right at j: Pier");
    CHECK(corner(road("primary", "Quay"), {{"route", "ferry"}, {"motor_vehicle", "yes"}}) ==
          "depart: Quay | turn right at j | notification left at p: Pier");
}

TEST_CASE("a maneuver relation replaces, adds or removes an instruction, for its own turn alone") {
    const Town town =
        Sketch{"\na j k b\n\n  p"}
            .way("aj")
            .way("jk")
            .way("kb")
            .way("jp")
            .relation({{"type", "maneuver"},
                       {"maneuver", "fork"},
                       {"direction", "slight_right"},
                       {"from", "aj"},
                       {"via", "j"},
                       {"to", "jp"}})
            .relation(
                {{"type", "maneuver"}, {"maneuver", "suppress"}, {"from", "jp"}, {"via", "j"}, {"to", "aj"}})
            .relation({{"type", "manoeuvre"},
                       {"manoeuvre", "merge"},
                       {"direction", "left"},
                       {"from", "aj"},
                       {"via", "jk"},
                       {"via", "k"}})
            .relation({{"type", "maneuver"}, {"maneuver", "somersault"}, {"from", "kb"}, {"via", "k"}})
            .build();
    CHECK(told(town, "ap") == "depart | fork slight right at j");
    CHECK(told(town, "pa") == "depart");
    CHECK(told(town, "ab") == "depart | merge left at k");
    CHECK(told(town, "bp") == "depart | turn left at j");
    CHECK(town.map().report.unread.size() == 1);
}

}  // namespace sidestep
