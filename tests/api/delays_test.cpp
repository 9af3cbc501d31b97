// Traffic calming, the wait for a ferry, and gaps in a median.

#include <doctest/doctest.h>
#include <nlohmann/json.hpp>

#include "tests/support/town.hpp"

namespace sidestep {
namespace {

TEST_CASE("traffic calming costs time, by its kind and the vehicle") {
    const Sketch street = Sketch{"a-b-c"}.way("abc", {{"maxspeed", "30"}});
    const Town plain = street.build();
    const auto seconds_lost = [&](const std::string& kind, std::string_view vehicle) {
        const Town calmed = Sketch{street}.node("b", {{"traffic_calming", kind}}).build();
        return std::round(calmed.route("a", "c", "", vehicle).duration -
                          plain.route("a", "c", "", vehicle).duration);
    };
    CHECK(seconds_lost("bump", "driving") == 5);
    CHECK(seconds_lost("bump", "truck") == 9);
    CHECK(seconds_lost("cushion", "driving") == 2);
    CHECK(seconds_lost("cushion", "bus") == 1);
    CHECK(seconds_lost("island", "driving") == 0);

    const Town humped = Sketch{"a-b-c"}.way("abc", {{"maxspeed", "30"}, {"traffic_calming", "hump"}}).build();
    CHECK(humped.route("a", "c").duration == doctest::Approx(72).epsilon(0.01));
    CHECK(humped.route("a", "c", "", "truck").duration == doctest::Approx(96).epsilon(0.01));
}

TEST_CASE("a ferry's interval costs half of it, once for a crossing") {
    const auto crossing = [](const std::string& first, const std::string& second) {
        const auto ferry = [](const std::string& interval) {
            SketchTags tags{{"route", "ferry"}, {"motor_vehicle", "yes"}};
            if (!interval.empty()) tags.emplace_back("interval", interval);
            return tags;
        };
        return Sketch{"s-a--m--b-t"}
            .way("sa")
            .way("am", ferry(first))
            .way("mb", ferry(second))
            .way("bt")
            .build();
    };
    const Town unknown = crossing("", "");
    for (const Town& hourly : {Town{crossing("01:00", "60")}, Town{crossing("", "01:00")}}) {
        CHECK(hourly.route("s", "t").duration == doctest::Approx(unknown.route("s", "t").duration + 1500));
        CHECK(hourly.route("t", "s").duration == doctest::Approx(unknown.route("t", "s").duration + 1500));
        CHECK(hourly.route("s", "t", "", "truck").duration ==
              doctest::Approx(unknown.route("s", "t", "", "truck").duration + 1200));
    }
    CHECK(Town{crossing("00:04", "00:04")}.route("s", "t").duration ==
          doctest::Approx(unknown.route("s", "t").duration - 180));
}

TEST_CASE("a long vehicle makes no U-turn across a narrow median unless it must") {
    const auto avenue = [](double metres_per_row) {
        const SketchTags carriageway{{"highway", "secondary"}, {"oneway", "yes"}};
        return Sketch{R"(
            a-----1-----b--------------------c
                        m                           r
            f-----2-----e--------------------d
                        |                           q
                        |
                        x)"}
            .step(metres_per_row)
            .way("abc", carriageway)
            .way("def", carriageway)
            .way("bmex", {{"highway", "secondary"}});
    };
    const SketchTags loop{{"highway", "secondary"}, {"oneway", "yes"}};
    const Town narrow = avenue(5).way("crqd", loop).build(Stage::with_core);
    CHECK(narrow.route("1", "2").nodes == "bme");
    CHECK(narrow.route("1", "2", "", "bus").nodes == "bme");
    CHECK(narrow.route("1", "2", "length=15", "bus").nodes == "bcrqde");
    CHECK(narrow.route("1", "2", "", "truck").nodes == "bcrqde");
    CHECK(narrow.route("1", "x", "", "truck").nodes == "bmex");
    CHECK(narrow.get("/table/v1/truck/{12}").json()["durations"][0][1] ==
          narrow.route("1", "2", "", "truck").duration);

    const Town signalled = avenue(5).way("crqd", loop).node("m", {{"highway", "traffic_signals"}}).build();
    CHECK(signalled.route("1", "2", "", "truck").nodes == "bcrqde");
    CHECK(Town{avenue(12).way("crqd", loop).build()}.route("1", "2", "", "truck").nodes == "bme");
    CHECK(Town{avenue(5).node("x", {{"highway", "turning_circle"}}).build()}
              .route("1", "2", "", "truck")
              .nodes != "NoRoute");
}

}  // namespace
}  // namespace sidestep
