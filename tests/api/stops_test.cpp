#include <doctest/doctest.h>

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

}  // namespace
}  // namespace sidestep
