#include <doctest/doctest.h>

#include "tests/extractor/drawn.hpp"

namespace sidestep {
namespace {

Sketch crossroads() {
    return Sketch{R"(
          n

        w x e

          s)"}
        .way("wxe")
        .way("nxs");
}

Duration turn_duration(const BuiltMap& map, std::string_view letters) {
    const Graph& graph = map.dataset.graph();
    const auto turn =
        graph.turn_between(node_along(map, letters.substr(0, 2)), node_along(map, letters.substr(1)));
    REQUIRE(turn);
    return graph[turn->cost].duration;
}

}  // namespace

TEST_CASE("turning across the traffic costs most, and going straight least") {
    const auto paris = extracted(crossroads().origin(2.3, 48.8));
    CHECK(turn_duration(paris, "wxe") < turn_duration(paris, "wxs"));
    CHECK(turn_duration(paris, "wxs") < turn_duration(paris, "wxn"));
    const auto london = extracted(crossroads().origin(-0.1, 51.5));
    CHECK(turn_duration(london, "wxs") == turn_duration(paris, "wxn"));
    CHECK(turn_duration(london, "wxn") == turn_duration(paris, "wxs"));
}

TEST_CASE("a signal delays every turn through it") {
    const auto plain = extracted(crossroads());
    const auto signalled = extracted(crossroads().node("x", {{"highway", "traffic_signals"}}));
    for (const char* turn : {"wxe", "exw", "nxw", "sxw"})
        CHECK(turn_duration(signalled, turn) > turn_duration(plain, turn));
}

TEST_CASE("a signal with a direction delays only those who face it") {
    const SketchTags signal{{"highway", "traffic_signals"}, {"traffic_signals:direction", "forward"}};
    // The road cba is joined from two ways, of which the one at the signal runs against the other.
    const auto map = extracted(Sketch{"a b c d"}.way("ba").way("bcd").node("c", signal));
    CHECK(cost_along(map, "abcd").value().duration > cost_along(map, "dcba").value().duration);
}

TEST_CASE("U-turns exist at dead ends, and not where one can drive on") {
    const auto map = extracted(crossroads());
    CHECK(may_drive(map, "xex"));
    CHECK_FALSE(cost_along(map, "wxw"));
    CHECK_FALSE(cost_along(extracted(Sketch{"a b c"}.way("ab").way("bc", {{"toll", "yes"}})), "aba"));
}

TEST_CASE("a vehicle may turn round before what it cannot pass") {
    for (const auto& tag :
         SketchTags{{"oneway", "-1"}, {"access", "private"}, {"hgv", "no"}, {"maxheight", "3.5"}}) {
        CAPTURE(tag.first);
        CHECK(may_drive(extracted(Sketch{"a b c"}.way("ab").way("bc", {tag})), "aba", "truck"));
    }
    const auto high = extracted(Sketch{"a b c"}.way("ab").way("bc", {{"maxheight", "4.5"}}));
    CHECK(may_drive(high, "aba"));
    CHECK_FALSE(may_drive(high, "aba", "truck"));
    for (const SketchTags& tags :
         {SketchTags{{"barrier", "bollard"}}, SketchTags{{"barrier", "gate"}, {"access", "private"}}}) {
        const auto map = extracted(Sketch{"a b c"}.way("abc").node("b", tags));
        CHECK(may_drive(map, "aba"));
        CHECK(may_drive(map, "cbc"));
        CHECK_FALSE(may_drive(map, "abc"));
    }
    CHECK(may_drive(
        extracted(Sketch{"a b c"}.way("ab").way("bc").restriction("no_straight_on", "ab", "b", "bc")),
        "aba"));
}

TEST_CASE("private or low roads need no U-turns among themselves") {
    for (const auto& tag : SketchTags{{"access", "private"}, {"maxheight", "3"}})
        CHECK_FALSE(
            cost_along(extracted(Sketch{"a b c"}.way("ab", {tag}).way("bc", {tag, {"name", "B"}})), "aba"));
}

TEST_CASE("a point's limit lies on the turns over it") {
    const auto map = extracted(
        Sketch{"a b c"}.way("abc").node("b", {{"barrier", "height_restrictor"}, {"maxheight", "2.2"}}));
    CHECK(may_drive(map, "abc"));
    CHECK(may_drive(map, "ab", "truck"));
    CHECK_FALSE(may_drive(map, "abc", "truck"));
    CHECK_FALSE(may_drive(map, "cba", "truck"));
}

}  // namespace sidestep
