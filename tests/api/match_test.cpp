#include <doctest/doctest.h>

#include <nlohmann/json.hpp>

#include "tests/support/town.hpp"

namespace sidestep {
namespace {

Answer matched(const Town& town, const std::string& trace, const std::string& options = "") {
    return town.get("/match/v1/driving/{" + trace +
                    "}?geometries=geojson&overview=full&steps=true&annotations=true&" + options);
}

/// The letters along each matching, with spaces between.
std::string matched_roads(const Town& town, const std::string& trace, const std::string& options = "") {
    const auto reply = matched(town, trace, options).json();
    if (reply["code"] != "Ok") return reply["code"];
    std::string roads;
    for (const auto& matching : reply["matchings"])
        roads += (roads.empty() ? "" : " ") + town.nodes_of(matching);
    return roads;
}

/// One member of each tracepoint as a digit, or `-` for null.
std::string tracepoint_digits(const Answer& answer, const std::string& member) {
    const auto reply = answer.json();
    std::string digits;
    for (const auto& point : reply.at("tracepoints"))
        digits += point.is_null() || point[member].is_null() ? "-" : point[member].dump();
    return digits;
}

TEST_CASE("a trace keeps to its road, though one point is nearer to another") {
    const Town town = Sketch{R"(
        a---------b---------c---------d
        |                             |
        |              1              |
        e-----------------------------f)"}
                          .step(5)
                          .way("abcd")
                          .way("aefd")
                          .build(Stage::with_core);
    CHECK(matched_roads(town, "ab1cd") == "abcd");
    CHECK(tracepoint_digits(matched(town, "ab1cd"), "waypoint_index") == "01234");
    const double clean = matched(town, "abcd").json()["matchings"][0]["confidence"];
    CHECK(clean > 0.99);
    CHECK(matched(town, "b1", "radiuses=3;3").json()["matchings"][0]["confidence"] < 0.5);
}

TEST_CASE("a trace is split at pauses, and outliers are left out") {
    const Town town = Sketch{R"(
        a-b-c-d-e-f-g
        |
        |
        |
        |
        h-----1-----i
            2)"}
                          .step(30)
                          .way("gfedcbahi")
                          .build(Stage::with_core);
    CHECK(tracepoint_digits(matched(town, "abc2de"), "waypoint_index") == "012-34");
    CHECK(tracepoint_digits(matched(town, "bcd1efg"), "waypoint_index") == "012-345");
    CHECK(tracepoint_digits(matched(town, "2abc2"), "waypoint_index") == "-012-");
    const std::string paused = "timestamps=0;5;10;500;505;510";
    CHECK(matched_roads(town, "abcdef", paused) == "abc def");
    CHECK(tracepoint_digits(matched(town, "abcdef", paused), "matchings_index") == "000111");
    CHECK(matched_roads(town, "abcdef", paused + "&gaps=ignore") == "abcdef");
    CHECK(tracepoint_digits(matched(town, "aabbbcc", "tidy=true"), "waypoint_index") == "0-1--23");

    const Answer legs = matched(town, "abcdef", "waypoints=0;2;5");
    CHECK(tracepoint_digits(legs, "waypoint_index") == "0-1--2");
    CHECK(legs.json()["matchings"][0]["legs"].size() == 2);
    CHECK(matched(town, "ab2c", "waypoints=0;2;3").is_refusal("NoMatch", "coordinate 2"));
    CHECK(matched(town, "abcdef", paused + "&waypoints=0;5").is_refusal("NoMatch"));
    CHECK(matched(town, "22").is_refusal("NoSegment"));
    CHECK(matched(town, "a2").is_refusal("NoMatch"));
    CHECK(matched(town, "2a", "radiuses=10;10").status == 200);
    CHECK(matched(town, "bb").is_refusal("NoMatch", "does not move"));
    CHECK(matched(town, "ab", "timestamps=5;4").is_refusal("InvalidValue", "timestamps"));
    CHECK(matched(town, "ab", "timestamps=5;").status == 400);
    CHECK(town.get("/match/v1/driving/{ab2c}.geojson").json()["features"][3]["properties"]["trace_index"] ==
          3);
}

TEST_CASE("a matching obeys one-ways, turn bans across its points, and the request's rules") {
    Sketch streets{R"(
        a-b-1-c-d
          |   | |
          e---f-g)"};
    streets.step(50)
        .way("ab")
        .way("bc", {{"toll", "yes"}})
        .way("cd")
        .way("cf", {{"oneway", "yes"}})
        .way("be")
        .way("efgd");
    const Town town = streets.build(Stage::with_core);
    CHECK(matched_roads(town, "ad") == "abcd");
    CHECK(matched_roads(town, "ad", "avoid=toll") == "abefgd");
    CHECK(matched_roads(town, "fc") == "fgdc");
    CHECK(matched_roads(town, "a1f") == "abcf");
    CHECK(matched_roads(streets.restriction("no_right_turn", "ab", "bc", "cf").build(Stage::with_core), "a1f",
                        "waypoints=0;1;2") == "abcdgf");
}

TEST_CASE("a vehicle may stand still, and turn round where its trace does") {
    const Town town =
        Sketch{"a-------b-------123-----c-------d--------e"}.step(5).way("abcde").build(Stage::with_core);
    const auto standing = matched(town, "b213213c").json();
    CHECK(standing["matchings"][0]["distance"] == doctest::Approx(80).epsilon(0.01));
    CHECK(matched_roads(town, "abcdcba") == "abcdcba");
    CHECK(matched(town, "31").json()["matchings"][0]["distance"] > 9);
}

TEST_CASE("a long trace that keeps off the road is given a wider radius") {
    const Town town = Sketch{R"(
        a--------------------------z
         bcdefghijklmnopqrstuvwx

                  1)"}
                          .step(10)
                          .way("az")
                          .build(Stage::with_core);
    CHECK(tracepoint_digits(matched(town, "bcdefghij1lmnopqrstuvwx"), "matchings_index") ==
          std::string(23, '0'));
    CHECK(tracepoint_digits(matched(town, "ij1lm"), "matchings_index") == "00-00");
}

TEST_CASE("a point between two roads has alternatives until the trace decides") {
    const Town town = Sketch{R"(
        a---------------b
         1      2
        c---------------d-----------------3---------e)"}
                          .step(5)
                          .way("ab", {{"oneway", "yes"}})
                          .way("cde", {{"oneway", "yes"}})
                          .build(Stage::with_core);
    CHECK(tracepoint_digits(matched(town, "123"), "alternatives_count") == "110");
}

TEST_CASE("a short trace that lies nearer to the opposite one-way still moves") {
    const Town town = Sketch{R"(
        d                             c
                  1  2  3


        a                             b)"}
                          .step(4)
                          .way("ab", {{"oneway", "yes"}})
                          .way("cd", {{"oneway", "yes"}})
                          .build();
    const auto reply = town.get("/match/v1/driving/{123}").json();
    CHECK(reply["matchings"][0]["distance"].get<double>() == doctest::Approx(24).epsilon(0.02));
}

}  // namespace
}  // namespace sidestep
