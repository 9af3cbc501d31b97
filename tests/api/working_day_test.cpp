#include <doctest/doctest.h>

#include <nlohmann/json.hpp>

#include "contractor/contract_dataset.hpp"
#include "router/weights/calibration.hpp"
#include "tests/support/town.hpp"

// Service times, the times of legs, and stops that rules move. 2027-03-01 is a Monday.

namespace sidestep {
namespace {

/// It takes 187 s from 1 to 3, and from 3 to 4. Trucks may use the loop through 2 only from 10:00 to 12:00.
const Town& delivery_street() {
    static const Town town = Sketch{R"(
        a-1-b-3-c-4-d
            x2y)"}
                                 .origin(8.5, 49.5)
                                 .step(500)
                                 .way("abcd")
                                 .way("bxy", {{"hgv", "no"}, {"hgv:conditional", "yes @ (10:00-12:00)"}})
                                 .build(Stage::with_core);
    return town;
}

/// The hours and minutes at which each leg departs and arrives.
std::string times_of_legs(const nlohmann::json& route) {
    std::string times;
    for (const auto& leg : route["legs"])
        times +=
            leg.value("departure", "").substr(11, 5) + '-' + leg.value("arrival", "").substr(11, 5) + ' ';
    return times;
}

/// The coordinates that have the warning `MovedStop`, each with its hundreds of metres.
std::string moved_stops(const Answer& answer) {
    std::string moved;
    for (const auto& warning : answer.json().value("warnings", nlohmann::json::array()))
        if (warning["code"] == "MovedStop")
            moved += warning["coordinate"].dump() + ':' +
                     std::to_string(std::lround(warning["distance"].get<double>() / 100));
    return moved;
}

TEST_CASE("a route stays at its stops, and each leg has its times") {
    const auto route = [](const std::string& options) {
        return delivery_street()
            .get("/route/v1/driving/{134}?service_times=0;600;&" + options)
            .json()["routes"][0];
    };
    CHECK(times_of_legs(route("depart_at=2027-03-01T08:00")) == "08:00-08:03 08:13-08:16 ");
    CHECK(times_of_legs(route("arrive_by=2027-03-01T08:20")) == "08:03-08:06 08:16-08:20 ");
    CHECK(times_of_legs(route("depart_at=2027-03-01T08:00&waypoints=0;2")) == "08:00-08:16 ");
    const auto timed = route("depart_at=2027-03-01T08:00");
    CHECK(timed["arrival"] == timed["legs"][1]["arrival"]);
    CHECK(timed["service_time"] == 600);
    CHECK(timed["duration"] == delivery_street().route("13", "4").duration);
    CHECK_FALSE(route("")["legs"][0].contains("departure"));
    CHECK(delivery_street()
              .post("/route/v1/driving", R"({"coordinates": <134>, "service_times": [null, 90.5, 0]})")
              .json()["routes"][0]["service_time"] == 90.5);
}

TEST_CASE("service times that cannot count are refused or reported") {
    const auto ask = [](const std::string& times) {
        return delivery_street().get("/route/v1/driving/{134}?service_times=" + times);
    };
    CHECK(ask("0;600").is_refusal("InvalidOptions", "2 elements for 3"));
    for (const char* times : {"0;-1;0", "0;10min;0", "0;1e9;0"})
        CHECK(ask(times).is_refusal("InvalidValue", "service_times"));
    CHECK(ask("0;0;60").json()["warnings"][0]["coordinate"] == 2);
    CHECK(delivery_street().get("/table/v1/driving/{13}?service_times=0;0").status == 400);
}

TEST_CASE("a leg meets the bans of the time after the stops before it") {
    const auto moved = [](const std::string& options) {
        return moved_stops(delivery_street().get("/route/v1/truck/{1324}?" + options));
    };
    CHECK(moved("depart_at=2027-03-01T08:00") == "2:5");
    CHECK(moved("depart_at=2027-03-01T08:00&service_times=0;7200;0;0") == "");
    CHECK(moved("arrive_by=2027-03-01T11:00&service_times=0;7200;0;0") == "");
    CHECK(moved("arrive_by=2027-03-01T11:00&service_times=0;0;7200;0") == "2:5");
}

TEST_CASE("a trip serves a stop in the hours when its road is open") {
    const auto trip = [](const std::string& time) {
        return delivery_street().get("/trip/v1/truck/{a234}?service_times=0;600;3600;3600&" + time);
    };
    for (const auto& [time, visit] : {std::pair{"depart_at=2027-03-01T08:00", 3},
                                      {"depart_at=2027-03-01T11:20", 1},
                                      {"arrive_by=2027-03-01T13:30", 1},
                                      {"arrive_by=2027-03-01T10:50", 3}}) {
        const std::string asked = time;
        CAPTURE(asked);
        CHECK(trip(asked).json()["waypoints"][1]["waypoint_index"] == visit);
        CHECK(moved_stops(trip(asked)) == "");
    }
    CHECK(moved_stops(trip("depart_at=2027-03-01T14:00")) == "1:5");
}

TEST_CASE("a van's trip takes as long as its cells, and a truck does not turn in the street") {
    const auto metres = [](const std::string& vehicle, const std::string& options = "") {
        return delivery_street()
            .get("/trip/v1/" + vehicle + "/{134}?" + options)
            .json()["trips"][0]["distance"]
            .get<double>();
    };
    CHECK(metres("delivery") == doctest::Approx(2 * delivery_street().route("1", "4").distance));
    CHECK(metres("truck", "continue_straight=false") == metres("delivery"));
    CHECK(metres("truck") > metres("delivery") + 1000);
    CHECK(metres("delivery", "trailer=true") == metres("truck"));
}

TEST_CASE("every service reports a stop that a rule moves, and a table leaves one out that it cannot move") {
    const Town town = Sketch{R"(
        a-1-b-3-c

            x2y)"}
                          .way("abc")
                          .way("bxy", {{"toll", "yes"}, {"maxheight", "3"}})
                          .build(Stage::with_core);
    for (const std::string service : {"route", "table", "trip"}) {
        CAPTURE(service);
        const auto moved = [&](const std::string& request) {
            return moved_stops(town.get(fmt::format("/{}/v1/{}", service, request)));
        };
        CHECK(moved("driving/{12}") == "");
        CHECK(moved("driving/{12}?avoid=toll") == "1:2");
        CHECK(moved("driving/{21}?avoid_ways=2") == "0:2");
        CHECK(moved("truck/{12}") == "1:2");
    }
    CHECK(moved_stops(town.get("/isochrone/v1/truck/{2}?minutes=1")) == "0:2");

    const Town with_bus_road =
        Sketch{"a-1-b\n  x2y"}.way("ab").way("byx", {{"access", "no"}, {"bus", "yes"}}).build();
    CHECK(moved_stops(with_bus_road.get("/route/v1/driving/{12}")) == "");

    const auto table = town.get("/table/v1/truck/{123}?radiuses=50;50;50").json();
    CHECK(table["durations"][0][1].is_null());
    CHECK(table["durations"][0][2].is_number());
    CHECK(table["warnings"][0]["code"] == "UnservedStop");
    CHECK(town.get("/table/v1/truck/0,0;{3}?radiuses=50;50").is_refusal("NoSegment"));
}

TEST_CASE("a stop on the way into a garage has one place, and the same legs alone as in a route") {
    const Town town = Sketch{R"(
        a1--b-c--3d
            | |
            2 |
            x y)"}
                          .step(10)
                          .way("abcd")
                          .way("bx", {{"oneway", "yes"}})
                          .way("yc", {{"oneway", "yes"}})
                          .build(Stage::with_core);
    const auto route = town.get("/route/v1/driving/{123}?continue_straight=false").json();
    const auto table = town.get("/table/v1/driving/{123}").json();
    CHECK(route["routes"][0]["legs"][0]["duration"] == table["durations"][0][1]);
    CHECK(route["routes"][0]["legs"][1]["duration"] == table["durations"][1][2]);
    for (const auto& place : {route["waypoints"][1], table["sources"][1], table["destinations"][1]})
        CHECK(place["distance"] < 1);
}

TEST_CASE("arrive_by passes a stop at which a one-way street only begins") {
    const Town town = Sketch{"a1-b-3c\n   x"}.step(10).way("abc").way("xb", {{"oneway", "yes"}}).build();
    const Drive forwards = town.route("1x", "3", "depart_at=2027-03-01T08:00");
    CHECK(forwards.duration > 0);
    CHECK(town.route("1x", "3", "arrive_by=2027-03-01T08:00").duration == forwards.duration);
}

TEST_CASE("a speed limit changes on the road, when its hours end") {
    const Town town = Sketch{"a-b"}
                          .origin(8.5, 49.5)
                          .step(2000)
                          .way("ab", {{"highway", "primary"},
                                      {"maxspeed", "100"},
                                      {"maxspeed:conditional", "25 @ (22:00-06:00)"}})
                          .build();
    const auto seconds = [&](const std::string& time) { return town.route("a", "b", time).duration; };
    const double by_day = seconds("depart_at=2027-03-01T06:00");
    CHECK(seconds("depart_at=2027-03-01T05:00") == doctest::Approx(4 * by_day).epsilon(0.001));
    // A minute at a quarter of the speed covers what 15 s do by day.
    CHECK(seconds("depart_at=2027-03-01T05:59") == doctest::Approx(by_day + 45).epsilon(0.001));
    CHECK(seconds("arrive_by=2027-03-01T22:01") == doctest::Approx(by_day + 45).epsilon(0.001));
}

TEST_CASE("a calibration's quiet hours do not lift a truck over its top speed") {
    BuiltMap map = Sketch{"a-b-c"}
                       .step(2500)
                       .way("ab", {{"highway", "motorway"}, {"maxspeed", "120"}})
                       .way("bc")
                       .build(Stage::extracted);
    Calibration calibration;
    for (auto& of_day : calibration.hours)
        for (auto& of_kind : of_day)
            for (int hour = 0; hour < 24; ++hour) of_kind.push_back(hour < 6 ? 1.3 : 0.5);
    contract_dataset(DatasetWriter{map.dataset.folder()}, map.dataset,
                     {.weights = calibration.weights_for(map.dataset)});
    map.dataset = Dataset::open(map.dataset.folder());
    const Town town{map};
    const auto speedup = [&](const std::string& vehicle, const std::string& stops, const std::string& hour) {
        const std::string time = "depart_at=2027-03-01T" + hour + ":00";
        const double seconds = town.route(stops, "", time, vehicle).duration;
        CHECK(town.get("/table/v1/" + vehicle + "/{" + stops + "}?" + time).json()["durations"][0][1] ==
              seconds);
        return doctest::Approx(town.route(stops, "", "", vehicle).duration / seconds).epsilon(0.001);
    };
    CHECK(speedup("driving", "ab", "03") == 1.3);
    CHECK(speedup("truck", "ab", "03") == 1);
    CHECK(speedup("truck", "ab", "08") == 0.5);
    CHECK(speedup("truck", "bc", "03") == 1.3);
}

}  // namespace
}  // namespace sidestep
