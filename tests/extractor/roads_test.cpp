#include <doctest/doctest.h>

#include "tests/extractor/drawn.hpp"

namespace sidestep {

TEST_CASE("ways are cut where they meet, and equal ones are joined whichever way they are drawn") {
    const auto map = extracted(Sketch{R"(
        a b c d e f
          x)"}
                                   .way("abc")
                                   .way("dc")
                                   .way("def")
                                   .way("bx"));
    CHECK(roads_of(map) == "ab bcdef bx");
    CHECK(map.report.ways == 4);
    CHECK(map.report.junctions == 4);
    CHECK(map.report.kilometres == doctest::Approx(1.1).epsilon(0.001));
}

TEST_CASE("ways that differ stay apart") {
    for (const auto& tag : SketchTags{{"name", "High Street"},
                                      {"toll", "yes"},
                                      {"maxspeed", "10"},
                                      {"maxheight", "3"},
                                      {"oneway", "yes"}})
        CHECK(roads_of(extracted(Sketch{"a b c"}.way("ab").way("bc", {tag}))) == "ab bc");
}

TEST_CASE("one-ways are joined only where they run the same way") {
    const auto onward = extracted(Sketch{"a b c"}.way("ab", one_way).way("cb", {{"oneway", "-1"}}));
    CHECK(may_drive(onward, "abc"));
    CHECK(roads_of(onward) == "abc");
    CHECK_FALSE(cost_along(onward, "cba"));
    CHECK(roads_of(extracted(Sketch{"a b c"}.way("ab", one_way).way("cb", one_way))) == "ab bc");
}

TEST_CASE("a road is cut at a node with a label, and at no other") {
    const auto map = extracted(
        Sketch{"a b c d"}.way("abcd").node("b", {{"barrier", "toll_booth"}}).node("c", {{"note", "x"}}));
    CHECK(roads_of(map) == "ab bcd");
}

TEST_CASE("no road ends where it begins") {
    const Sketch square{R"(
        s a b
          d c)"};
    CHECK(roads_of(extracted(Sketch{square}.way("abcda"))) == "abc adc");
    CHECK(roads_of(extracted(Sketch{square}.way("sabcda"))) == "abc adc as");
    CHECK(roads_of(extracted(Sketch{square}.way("aba"))) == "ab ab");
    const auto ring = extracted(Sketch{square}.way("ab", one_way).way("bc", one_way).way("cda", one_way));
    CHECK(ring.dataset.graph().roads.size() == 2);
    CHECK(ring.dataset.graph().turns.size() == 2);
    const auto lasso = extracted(Sketch{square}.way("sa").way("ab").way("cb").way("cda"));
    CHECK(lasso.dataset.graph().roads.size() == 3);
    CHECK(may_drive(lasso, "sabcdas"));
}

TEST_CASE("a way is cut where the file lacks a node") {
    const auto map = extracted(Sketch{"a b c d e"}.way("XabYcdZe"));
    CHECK(roads_of(map) == "ab cd");
    CHECK(map.report.missing_nodes == 3);
    CHECK(mentions(map.report.to_text(), "3 nodes that the file lacks"));
}

TEST_CASE("a node that follows itself, and a way of one node, do no harm") {
    CHECK(roads_of(extracted(Sketch{"a b c"}.way("aabbcc").way("bb").way("b").way(""))) == "abc");
}

TEST_CASE("a road across the 180th meridian goes the short way") {
    const auto map = extracted(Sketch{"a  b    c  d"}.origin(179.995, -1).way("abcd"));
    CHECK(to_metres(cost_along(map, "abcd").value().length) == doctest::Approx(1100).epsilon(0.001));
}

TEST_CASE("a ferry's duration is spread over its whole way, and boarding is paid once") {
    const SketchTags ferry{{"route", "ferry"}, {"motorcar", "yes"}, {"duration", "01:30"}};
    const auto map = extracted(Sketch{R"(
        s a m     b t
            n)"}
                                   .way("sa")
                                   .way("amb", ferry)
                                   .way("bt")
                                   .way("mn"));
    const auto seconds = [&](std::string_view letters) {
        return map.dataset.catalog().to_seconds(cost_along(map, letters).value().duration);
    };
    CHECK(seconds("am") == doctest::Approx(1350).epsilon(0.001));
    CHECK(seconds("amb") == doctest::Approx(5400).epsilon(0.001));
    CHECK(seconds("sam") - seconds("sa") - seconds("am") >= 60);
    CHECK(seconds("mbt") - seconds("mb") - seconds("bt") < 5);
}

TEST_CASE("the stump of a long ferry does not take the whole crossing's time") {
    const auto map = extracted(
        Sketch{"a    b"}.way("abXYZ", {{"route", "ferry"}, {"motorcar", "yes"}, {"duration", "20:00"}}));
    CHECK(map.dataset.catalog().to_seconds(cost_along(map, "ab").value().duration) < 600);
}

TEST_CASE("the driving side comes from the place, unless it is tagged") {
    const auto drives_on_left = [](const Sketch& sketch) {
        return extracted(sketch).dataset.graph().ways.front().drives_on_left;
    };
    CHECK(drives_on_left(Sketch{"a b"}.origin(-0.1, 51.5).way("ab")));
    CHECK_FALSE(drives_on_left(Sketch{"a b"}.origin(2.3, 48.8).way("ab")));
    CHECK_FALSE(drives_on_left(Sketch{"a b"}.origin(-0.1, 51.5).way("ab", {{"driving_side", "right"}})));
}

TEST_CASE("the report lists unread values, most frequent first, each with an object") {
    const auto map = extracted(Sketch{"a b c d"}
                                   .way("ab", {{"maxheight", "tall\nish"}})
                                   .way("bc", {{"maxspeed", "brisk"}})
                                   .way("cd", {{"maxspeed", "brisk"}}));
    REQUIRE(map.report.unread.size() == 2);
    CHECK(
        mentions(map.report.to_text(), "2  maxspeed=brisk  (way 2)\n       1  maxheight=tall ish  (way 1)"));
    CHECK(mentions(map.report.to_text(1), "and 1 more"));
}

TEST_CASE("a value in the report cannot drive a terminal") {
    const auto map = extracted(Sketch{"a b"}.way("ab", {{"maxspeed", "\u009B2J\u00A3"}}));
    CHECK(mentions(map.report.to_text(), "maxspeed= 2J\u00A3  (way 1)"));
}

}  // namespace sidestep
