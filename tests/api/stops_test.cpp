#include <doctest/doctest.h>
#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "tests/support/town.hpp"

// Where a stop goes when its nearest road is cut off or underground.

namespace sidestep {
namespace {

/// How far each service moves stop 1 from where it was given, or -1 if it finds no route between it and `s`.
std::vector<long> metres_moved(const Town& town, const std::string& options) {
    const auto ask = [&](const std::string& service, const std::string& stops, const char* pointer) {
        const auto reply = town.get("/" + service + "/v1/truck/" + stops + options).json();
        if (reply["code"] != "Ok" || (service == "table" && reply["durations"][0][1].is_null())) return -1L;
        return std::lround(reply.at(nlohmann::json::json_pointer{pointer}).get<double>());
    };
    return {ask("route", "{s1}?", "/waypoints/1/distance"), ask("route", "{1s}?", "/waypoints/0/distance"),
            ask("table", "{s1}?", "/destinations/1/distance"), ask("table", "{1s}?", "/sources/0/distance"),
            ask("trip", "{s1}?", "/waypoints/1/distance")};
}

double isochrone_metres_moved(const Town& town, const std::string& options) {
    return town.get("/isochrone/v1/truck/{1}?minutes=5&" + options)
        .json()["features"][0]["properties"]["waypoint"]["distance"];
}

Sketch yard_behind(const SketchTags& tags, double step) {
    return Sketch{R"(
        s-------------a-------------t
                      b-1-c)"}
        .step(step)
        .way("sat")
        .way("ab", tags)
        .way("bc");
}

TEST_CASE("a stop that the rules cut off takes a connected road up to 40 m further away") {
    for (const auto& [tags, options] :
         std::vector<std::pair<SketchTags, std::string>>{{{{"maxlength", "10"}}, ""},
                                                         {{{"toll", "yes"}}, "avoid=toll"},
                                                         {{{"hazmat", "no"}}, "hazmat=true"}}) {
        const Town near = yard_behind(tags, 39).build(Stage::with_core);
        CHECK(metres_moved(near, options) == std::vector<long>(5, 39));
        CHECK(isochrone_metres_moved(near, options) == doctest::Approx(39));
        CHECK(metres_moved(near, options + "&radiuses=30;30") == std::vector<long>(5, -1));

        const Town far = yard_behind(tags, 41).build(Stage::with_core);
        CHECK(metres_moved(far, options) == std::vector<long>(5, -1));
        CHECK(isochrone_metres_moved(far, options) == 0);
        CHECK(metres_moved(far, options + "&snapping=reachable") == std::vector<long>(5, 41));
        CHECK(isochrone_metres_moved(far, options + "&snapping=reachable") == doctest::Approx(41));
    }
}

TEST_CASE("two stops in one yard stay where they are") {
    const Town town = yard_behind({{"maxlength", "10"}}, 30).build(Stage::with_core);
    CHECK(town.route("1", "c", "", "truck").distance == doctest::Approx(60).epsilon(0.01));
}

TEST_CASE("a preset can ask for reachable snapping") {
    const Town town = yard_behind({{"maxlength", "10"}}, 500)
                          .profile("extends = 'car'\nvehicles.truck.snapping = 'reachable'")
                          .build(Stage::with_core);
    CHECK(metres_moved(town, "") == std::vector<long>(5, 500));
    CHECK(metres_moved(town, "snapping=default") == std::vector<long>(5, -1));
}

TEST_CASE("a radius lets a stop leave a road that the map cuts off, however far") {
    const Town town = yard_behind({{"highway", "footway"}}, 1500).build(Stage::with_core);
    CHECK(metres_moved(town, "") == std::vector<long>(5, -1));
    CHECK(metres_moved(town, "radiuses=35000;35000") == std::vector<long>(5, 1500));
}

TEST_CASE("a house snaps to its street and not to the tunnel below it") {
    const Town town = Sketch{R"(
        a---1---b
        |       |
        c-------d)"}
                          .step(20)
                          .way("ab", {{"tunnel", "yes"}, {"name", "Tunnel"}})
                          .way("acdb")
                          .build(Stage::with_core);
    const auto name = [&](const std::string& options) {
        return town.get("/nearest/v1/driving/{1}?" + options)
            .json()["waypoints"][0]["name"]
            .get<std::string>();
    };
    CHECK(name("") == "");
    CHECK(name("radiuses=10") == "Tunnel");
    CHECK(name("bearings=90,20") == "Tunnel");
    CHECK(name("snapping=any") == "Tunnel");
}

TEST_CASE("a stop is served when it is first passed") {
    const Town town = Sketch{"a---b-1--c"}.way("abc").build(Stage::with_core);
    for (const char* stops : {"{a1a}", "{c1c}"}) {
        const auto legs = town.get(std::string{"/route/v1/driving/"} + stops).json()["routes"][0]["legs"];
        CHECK(legs[0]["distance"] < legs[1]["distance"]);
    }
}

TEST_CASE("a trip keeps its direction at a stop, as a route does") {
    const Town town = Sketch{R"(
        s-a-1-b
          c---d)"}
                          .way("sab")
                          .way("bdca")
                          .build(Stage::with_core);
    const auto distance = [&](const std::string& options) {
        return town.get("/trip/v1/truck/{s1}?" + options).json()["trips"][0]["distance"].get<double>();
    };
    CHECK(distance("") == doctest::Approx(1400).epsilon(0.01));
    CHECK(distance("continue_straight=false") == doctest::Approx(800).epsilon(0.01));
}

TEST_CASE("a stop on a barrier gives no way past it") {
    const Town town = Sketch{"s--b--t"}.way("sbt").node("b", {{"maxheight", "3"}}).build(Stage::with_core);
    for (const char* options : {"continue_straight=true", "continue_straight=false"})
        for (const char* stops : {"sb", "sbb"}) {
            CAPTURE(options);
            CAPTURE(stops);
            CHECK(town.route(stops, "t", options).nodes == "sbt");
            CHECK(town.route(stops, "t", options, "truck").blocked_by == "height");
            CHECK(town.route(stops, "s", options, "truck").nodes == "sbs");
        }
    CHECK(town.get("/trip/v1/truck/{sbt}?roundtrip=false&source=first&destination=last").status == 400);
}

TEST_CASE("a stop on a junction gives no way past a turn ban") {
    const auto way = [](SketchTags ban, const std::string& options) {
        ban.insert(ban.end(), {{"from", "sa"}, {"via", "a"}, {"to", "at"}});
        const Town town = Sketch{R"(
              t
            s-a-b
              d-c)"}
                              .way("sa")
                              .way("at")
                              .way("abcda", {{"oneway", "yes"}})
                              .restriction(ban)
                              .build(Stage::with_core);
        return town.route("sa", "t", "continue_straight=false&" + options).nodes;
    };
    const SketchTags mornings{{"restriction:conditional", "no_left_turn @ (06:00-10:00)"}};
    CHECK(way({{"restriction", "no_left_turn"}}, "") == "sabcdat");
    CHECK(way(mornings, "depart_at=2027-03-01T08:00") == "sabcdat");
    CHECK(way(mornings, "depart_at=2027-03-01T13:00") == "sat");
}

TEST_CASE("a stop that moves far is warned of, on every service") {
    const Town town = Sketch{"s-a--1b"}
                          .step(500)
                          .way("sa")
                          .way("ab", {{"motor_vehicle:conditional", "no @ (12:00-20:00)"}})
                          .build(Stage::with_core);
    for (const std::string request : {"route/v1/car/{s1}?", "table/v1/car/{s1}?", "trip/v1/car/{s1}?",
                                      "isochrone/v1/car/{1}?minutes=1&"}) {
        CAPTURE(request);
        CHECK(!town.get("/" + request + "depart_at=2027-03-01T08:00").json().contains("warnings"));
        auto warnings = town.get("/" + request + "depart_at=2027-03-01T14:00").json()["warnings"];
        REQUIRE(warnings.size() == 2);
        CHECK(warnings[0]["code"] == "FarFromRoad");
        CHECK(warnings[1]["code"] == "MovedStop");
    }
}

TEST_CASE("compare leaves out a mix of labels that cannot come near a stop") {
    const auto count = [](double step) {
        const Town town =
            Sketch{"s-a--1b"}.step(step).way("sa").way("ab", {{"surface", "gravel"}}).build(Stage::with_core);
        return town.get("/compare/v1/car/{s1}?labels=unpaved").json()["routes"].size();
    };
    CHECK(count(20) == 2);
    CHECK(count(500) == 1);
}

TEST_CASE("a stop that is cut off does not move into an avoided area") {
    const Town town = Sketch{R"(
        s-----------a-b-c
                      x1y)"}
                          .way("sabc")
                          .way("xy")
                          .build(Stage::with_core);
    const Coordinate end = town.map()['c'];
    const std::string area = fmt::format("avoid_area={},{},{},{}", end.lon() - 0.0015, end.lat() - 0.0003,
                                         end.lon() + 0.001, end.lat() + 0.0003);
    CHECK(town.route("s", "1").nodes == "sab");
    CHECK(town.route("s", "1", area).distance == doctest::Approx(1400).epsilon(0.01));
}

}  // namespace
}  // namespace sidestep
