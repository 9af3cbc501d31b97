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
    for (const char* service : {"route", "table"})
        CHECK(town.get(fmt::format("/{}/v1/driving/{{sat}}?avoid_area=5,5,6,6&avoid_area=1.001,0,{{3}}",
                                   service))
                  .is_refusal("NoRoute", "Waypoint 1 lies inside avoid_area 1"));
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
