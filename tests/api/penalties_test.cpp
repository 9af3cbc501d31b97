#include <doctest/doctest.h>
#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "tests/api/towns.hpp"

namespace sidestep {
namespace {

/// The box from 1 to 2 lies across `ab`, and that from 3 to 4 across `cd`. Neither holds a node.
Sketch two_bridges() {
    return Sketch{R"(
             1
        s-a--------b-t
          |    2   |
          |  3     |
          c--------d
               4)"}
        .way("sa")
        .way("ab")
        .way("bt")
        .way("acdb");
}

std::string box_geojson(const Town& town, char corner, char opposite) {
    const Coordinate a = town.map()[corner];
    const Coordinate b = town.map()[opposite];
    return fmt::format(
        R"({{"type": "Polygon", "coordinates": [[[{0},{1}],[{2},{1}],[{2},{3}],[{0},{3}],[{0},{1}]]]}})",
        a.lon(), a.lat(), b.lon(), b.lat());
}

TEST_CASE("a discouraged road is taken only where that is worth it") {
    const Town& town = four_ways();
    CHECK(town.route("s", "t", "discourage=toll").nodes == "sacdbt");
    CHECK(town.route("s", "t", "discourage=Toll:1.01").nodes == "sambt");
    CHECK(town.route("s", "t", "discourage=toll:1.01&discourage=toll,tunnel:20").nodes == "saefbt");
    CHECK(town.route("s", "t", "discourage=toll:1.01").duration == town.route("s", "t").duration);
    for (const char* bad :
         {"discourage=tol", "discourage=toll:0.5", "discourage=toll:", "discourage=toll:nan"})
        CHECK_MESSAGE(town.route("s", "t", bad).nodes == "InvalidValue", bad);
}

TEST_CASE("a road that crosses an area is closed, with no node inside") {
    for (const double lon : {1.0, 179.995}) {
        const Town town = two_bridges().origin(lon, 0).build(Stage::with_core);
        CHECK(town.route("s", "t", "avoid_area={1},{2}").nodes == "sacdbt");
        CHECK(town.route("s", "t", "avoid_area={2},{1}").nodes == "sacdbt");
        CHECK(town.route("s", "t", "avoid_area={1},{2},{3}").nodes == "sacdbt");
        CHECK(town.route("s", "t", "avoid_area={3},{4}").nodes == "sabt");
        CHECK(town.route("s", "t", "avoid=toll&avoid_area={1},{2}&avoid_area={3},{4}").blocked_by ==
              "avoid_area");
    }
}

TEST_CASE("table and compare keep out of areas too") {
    const Town town = two_bridges().build(Stage::with_core);
    CHECK(town.get("/table/v1/driving/{st}?avoid_area={1},{2}&annotations=distance")
              .json()["distances"][0][1] == 1'900);
    CHECK(town.get("/compare/v1/driving/{st}?avoid_area={1},{2}").json()["routes"][0]["distance"] == 1'900);
}

TEST_CASE("avoid_ways keeps every service off those ways") {
    // The ways are numbered from 1 in the order of the calls, and `ab` is the second.
    const Town town = two_bridges().build(Stage::with_core);
    for (const char* way : {"2", "w2", "way/2,2", "2&avoid_ways=%202"})
        CHECK_MESSAGE(town.route("s", "t", std::string{"avoid_ways="} + way).nodes == "sacdbt", way);
    CHECK(town.route("s", "t", "avoid_ways=4").nodes == "sabt");
    CHECK(town.get("/table/v1/driving/{st}?avoid_ways=2&annotations=distance").json()["distances"][0][1] ==
          1'900);
    CHECK(town.get("/trip/v1/driving/{st}?avoid_ways=2").json()["trips"][0]["distance"] == 3'800);
    CHECK(town.post("/route/v1/driving", R"({"coordinates": <st>, "avoid_ways": [2]})")
              .json()["routes"][0]["distance"] == 1'900);
    CHECK(town.get("/isochrone/v1/driving/{s}?metres=1400&avoid_ways=2").body !=
          town.get("/isochrone/v1/driving/{s}?metres=1400").body);
    CHECK(town.get("/match/v1/driving/{sabt}?avoid_ways=2,4").json()["matchings"][0]["distance"] < 1'000);

    // A stop beside an avoided way goes to another road, and the way's ends can still be reached.
    const auto nearest = [&](const std::string& options) {
        return town.get("/nearest/v1/driving/{1}?" + options)
            .json()["waypoints"][0]["distance"]
            .get<double>();
    };
    CHECK(nearest("avoid_ways=2") > 2 * nearest(""));
    CHECK(town.route("s", "1", "avoid_ways=2").nodes == "sa");
    CHECK(town.route("a", "b", "avoid_ways=2").nodes == "acdb");
}

TEST_CASE("avoid_ways closes only its own part of a road, and is blamed when it blocks") {
    const Town town = Sketch{"a--b-1-c--d"}.way("ab").way("bc").way("cd").build(Stage::with_core);
    REQUIRE(town.engine().graph().roads.size() == 1);
    CHECK(town.route("a", "1", "avoid_ways=3").distance == 500);
    CHECK(town.route("a", "d", "avoid_ways=2").blocked_by == "avoid_ways");
    CHECK(town.route("a", "d", "avoid_ways=2&avoid_area=5,5,6,6").blocked_by == "avoid_ways");
    CHECK(town.get("/trip/v1/driving/{ad}?avoid_ways=1,2,3").is_refusal("NoRoute", "avoid_ways"));
    CHECK(town.get("/table/v1/driving/{ad}?avoid_ways=1,2,3").json()["durations"].dump() ==
          "[[null,null],[null,null]]");
}

TEST_CASE("a stop beside an avoided way does not stay on a road that the way cuts off") {
    const Town town = Sketch{R"(
        s-a------------t
          |
          |
          1
          b-c)"}
                          .step(5)
                          .way("sat")
                          .way("ab")
                          .way("bc")
                          .build(Stage::with_core);
    CHECK(town.route("1", "t", "avoid_ways=2").nodes == "at");
    CHECK(town.get("/table/v1/driving/{1t}?avoid_ways=2").json()["durations"][0][1] != nullptr);
}

TEST_CASE("avoid_ways names what is no id, and warns of a way that the map lacks") {
    const Town town = two_bridges().build(Stage::with_core);
    for (const char* bad : {"main", "2.5", "n2", "0", "99999999999999999999"})
        CHECK_MESSAGE(town.get(std::string{"/route/v1/driving/{st}?avoid_ways="} + bad)
                          .is_refusal("InvalidValue", "avoid_ways"),
                      bad);
    const auto warning = town.get("/route/v1/driving/{st}?avoid_ways=2,77,78").json()["warnings"][0];
    CHECK(warning["code"] == "NoEffect");
    CHECK(warning["message"].get<std::string>().find("77 and 1 more") != std::string::npos);
    std::string many = "1";
    for (int way = 0; way < 10'000; ++way) many += ",1";
    CHECK(town.get("/route/v1/driving/{st}?avoid_ways=" + many).is_refusal("TooBig", "10000"));
}

TEST_CASE("a POST gives areas as GeoJSON or as lists") {
    const Town town = two_bridges().build(Stage::with_core);
    const auto post = [&](const std::string& area) {
        return town.post("/route/v1/driving", R"({"coordinates": <st>, "avoid_area": )" + area + "}");
    };
    const std::string north = box_geojson(town, '1', '2');
    const std::string expected = town.get("/route/v1/driving/{st}?avoid_area={1},{2}").body;
    CHECK(post(north).body == expected);
    CHECK(post(R"({"type": "Feature", "geometry": )" + north + "}").body == expected);
    CHECK(post("<12>").body == expected);
    CHECK(post("[[5, 5, 6, 6], <12>]").json()["routes"] == nlohmann::json::parse(expected)["routes"]);
    CHECK(post("[" + north + "," + box_geojson(town, '3', '4') + "]").is_refusal("NoRoute", "avoid_area"));
    CHECK(post(R"({"type": "Point", "coordinates": [1, 0]})").is_refusal("InvalidValue", "Polygon"));
    CHECK(post("[1, 0, 2]").is_refusal("InvalidValue", "3 numbers"));
    CHECK(post("[1, 91, 2, 0]").is_refusal("InvalidValue", "latitude"));
}

TEST_CASE("a waypoint inside an area is told which") {
    const Town town = two_bridges().build(Stage::with_core);
    for (const char* service : {"route", "trip"})
        CHECK(town.get(fmt::format("/{}/v1/driving/{{sat}}?avoid_area=5,5,6,6&avoid_area=1.001,0,{{3}}",
                                   service))
                  .is_refusal("NoRoute", "Waypoint 1 lies inside avoid_area 1"));
}

TEST_CASE("a table's stop inside an area has null cells and a warning, and spoils no other") {
    const Town town = two_bridges().build(Stage::with_core);
    for (const std::string time : {"", "&depart_at=2027-03-01T08:00"}) {
        const std::string area = "?avoid_area=1.001,0,{3}" + time;
        const auto reply = town.get("/table/v1/driving/{sat}" + area).json();
        CHECK(reply["durations"][1].dump() == "[null,null,null]");
        CHECK(reply["durations"][0][1].is_null());
        CHECK(reply["durations"][0][2] ==
              town.get("/table/v1/driving/{st}" + area).json()["durations"][0][1]);
        CHECK(reply["durations"][0][0] == 0);
        CHECK((reply["warnings"][0]["code"] == "UnservedStop" && reply["warnings"][0]["coordinate"] == 1));
    }
}

TEST_CASE("a waypoint outside an area does not snap into it") {
    const Town town = Sketch{R"(
        1
         a---b
               2
           3


        c------d)"}
                          .way("ab")
                          .way("cd")
                          .build(Stage::with_core);
    const auto reply = town.get("/table/v1/driving/{3d}?avoid_area={1},{2}").json();
    CHECK(reply["sources"][0]["distance"] == 300);
    CHECK(town.route("3", "d", "avoid_area={1},{2}").distance == 400);
}

}  // namespace
}  // namespace sidestep
