#include <doctest/doctest.h>
#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "tests/api/towns.hpp"

// What the replies of route, compare and nearest hold.

namespace sidestep {
namespace {

using nlohmann::json;

json first_route(std::string_view target) { return four_ways().get(target).json().at("routes").at(0); }

double sum_of(const json& items, const char* field = nullptr) {
    double sum = 0;
    for (const json& item : items) sum += (field ? item.at(field) : item).get<double>();
    return sum;
}

std::string maneuvers_of(const json& leg) {
    std::string types;
    for (const json& step : leg.at("steps")) types += step["maneuver"]["type"].get<std::string>() + ";";
    return types;
}

/// Whether `body` has these keys first in this order.
bool has_keys_in_order(const std::string& body, std::initializer_list<const char*> keys) {
    std::size_t at = 0;
    for (const char* key : keys) at = body.find(fmt::format("\"{}\":", key), at);
    return at != std::string::npos;
}

TEST_CASE("a plain reply has OSRM's members, in a fixed order") {
    const Answer answer = four_ways().get("/route/v1/driving/{st}");
    CHECK(has_keys_in_order(
        answer.body, {"code", "routes", "geometry", "legs", "steps", "summary", "weight_name", "weight",
                      "duration", "distance", "waypoints", "hint", "name", "location", "distance"}));
    const json reply = answer.json();
    CHECK(reply["routes"][0]["geometry"].is_string());
    CHECK(reply["routes"][0]["legs"][0]["steps"].empty());
    CHECK(reply["waypoints"][1]["name"] == "East Street");
    CHECK(!four_ways().get("/route/v1/driving/{st}?skip_waypoints=true").json().contains("waypoints"));
    CHECK(!four_ways()
               .get("/route/v1/driving/{st}?generate_hints=false")
               .json()["waypoints"][0]
               .contains("hint"));
}

TEST_CASE("overview chooses how many points the line has") {
    CHECK(first_route("/route/v1/driving/{st}?geometries=geojson&overview=full")["geometry"]["coordinates"]
              .size() == 5);
    CHECK(first_route("/route/v1/driving/{st}?geometries=geojson")["geometry"]["coordinates"].size() == 2);
    CHECK(first_route("/route/v1/driving/{s1t}?geometries=geojson")["geometry"]["coordinates"].size() == 3);
    CHECK(!first_route("/route/v1/driving/{st}?overview=false").contains("geometry"));
}

TEST_CASE("a route that does not move is still a line") {
    const json route = first_route("/route/v1/driving/{11}?geometries=geojson&annotations=true&steps=true");
    CHECK(route["geometry"]["coordinates"].size() == 2);
    CHECK(route["legs"][0]["annotation"]["distance"] == json{0});
    CHECK(route["legs"][0]["annotation"]["nodes"].size() == 2);
    CHECK(maneuvers_of(route["legs"][0]) == "depart;arrive;");
}

TEST_CASE("labels are metres on each, for this vehicle") {
    CHECK(first_route("/route/v1/driving/{st}")["labels"]["toll"].get<double>() ==
          doctest::Approx(1800).epsilon(0.001));
    CHECK(first_route("/route/v1/driving/{sm}")["labels"]["toll"].get<double>() ==
          doctest::Approx(900).epsilon(0.001));
    CHECK(first_route("/route/v1/driving/{sa}")["labels"] == json::object());

    const Town town = Sketch{"a--b--c--d"}
                          .way("abc")
                          .way("cd", {{"toll:hgv", "yes"}})
                          .node("b", {{"barrier", "toll_booth"}})
                          .build(Stage::with_core);
    const auto labels = [&](const char* target) { return town.get(target).json()["routes"][0]["labels"]; };
    CHECK(labels("/route/v1/driving/{ad}") == json{{"toll", 0}});
    CHECK(labels("/route/v1/truck/{ad}") == json{{"toll", 300}});
}

TEST_CASE("annotations describe each segment of the line") {
    const json route = first_route("/route/v1/driving/{12}?annotations=true,labels");
    const json& annotation = route["legs"][0]["annotation"];
    CHECK(annotation["nodes"] == json{int{'s'}, int{'a'}, int{'m'}, int{'b'}, int{'t'}});
    for (const char* kind : {"distance", "duration", "weight", "speed", "datasources"})
        CHECK(annotation[kind].size() == 4);
    CHECK(sum_of(annotation["distance"]) == doctest::Approx(route["distance"].get<double>()).epsilon(0.001));
    CHECK(annotation["labels"][0].empty());
    CHECK(annotation["labels"][1].dump().find("\"toll\"") != std::string::npos);
    CHECK(first_route("/route/v1/driving/{12}?annotations=speed")["legs"][0]["annotation"].size() == 1);
}

TEST_CASE("steps add up to their leg, and legs to their route") {
    const json route = first_route("/route/v1/driving/{1gt}?steps=true");
    REQUIRE(route["legs"].size() == 2);
    for (const char* field : {"distance", "duration", "weight"}) {
        CHECK(std::abs(sum_of(route["legs"], field) - route[field].get<double>()) < 0.2);
        for (const json& leg : route["legs"])
            CHECK(std::abs(sum_of(leg["steps"], field) - leg[field].get<double>()) < 0.4);
    }
}

TEST_CASE("a step tells the road's signs and classes") {
    const json leg = first_route("/route/v1/driving/{mb}?steps=true")["legs"][0];
    CHECK(leg["summary"] == "Turnpike");
    CHECK(leg["steps"][0].at("ref") == "T 1");
    CHECK(leg["steps"][0]["intersections"][0].at("classes") == json{"toll"});
}

TEST_CASE("a coordinate that is left out of waypoints is passed in silence") {
    const json plain = first_route("/route/v1/driving/{st}?steps=true")["legs"][0];
    for (const char* via : {"1", "a", "m"}) {
        CAPTURE(via);
        const json reply =
            four_ways().get(fmt::format("/route/v1/driving/{{s{}t}}?steps=true&waypoints=0;2", via)).json();
        CHECK(reply["waypoints"].size() == 2);
        REQUIRE(reply["routes"][0]["legs"].size() == 1);
        CHECK(maneuvers_of(reply["routes"][0]["legs"][0]) == maneuvers_of(plain));
    }
    const json back = first_route("/route/v1/driving/{s1s}?steps=true&waypoints=0;2&continue_straight=false");
    CHECK(maneuvers_of(back["legs"][0]) == "depart;continue;arrive;");
    CHECK(back["legs"][0]["steps"][1]["maneuver"]["modifier"] == "uturn");
}

TEST_CASE("a turn at a coordinate that is only passed is worded as any other") {
    const Town town = Sketch{R"(
        a---b-d

          c)"}
                          .way("abd")
                          .way("bc")
                          .build(Stage::with_core);
    const json reply =
        town.get("/route/v1/driving/{abc}?steps=true&waypoints=0;2&continue_straight=false").json();
    CHECK(reply["routes"][0]["legs"][0]["steps"][1]["maneuver"]["modifier"] == "sharp right");
}

TEST_CASE("alternatives differ, and obey the rules") {
    const Town town = Sketch{R"(
          c-----------d
        s-a-----------b-t
          e-----------f)"}
                          .way("sa")
                          .way("bt")
                          .way("ab")
                          .way("acdb")
                          .way("aefb", {{"tunnel", "yes"}})
                          .build(Stage::with_core);
    const auto routes = [&](std::string_view options) {
        const json reply =
            town.get(fmt::format("/route/v1/driving/{{st}}?overview=full&geometries=geojson&{}", options))
                .json();
        std::vector<std::string> found;
        for (const json& route : reply.at("routes")) found.push_back(town.nodes_of(route));
        return found;
    };
    CHECK(routes("alternatives=0").size() == 1);
    CHECK(routes("alternatives=true").size() == 2);
    CHECK(routes("alternatives=3&avoid=tunnel") == std::vector<std::string>{"sabt", "sacdbt"});
}

TEST_CASE("the GeoJSON form is a line for the route and a point for each waypoint") {
    const Answer answer = four_ways().get("/route/v1/driving/{st}.geojson");
    CHECK(answer.content_type == "application/geo+json");
    const json features = answer.json().at("features");
    REQUIRE(features.size() == 3);
    CHECK(four_ways().nodes_of(features[0]) == "sambt");
    for (const char* field : {"distance", "duration", "labels"})
        CHECK(features[0]["properties"][field] == first_route("/route/v1/driving/{st}")[field]);
    CHECK(features[2]["geometry"]["type"] == "Point");
    CHECK(features[2]["geometry"]["coordinates"] == features[0]["geometry"]["coordinates"].back());
}

TEST_CASE("compare gives the best route of each mix of labels once, fastest first") {
    const auto compared = [](std::string_view options) {
        const json reply =
            four_ways()
                .get(fmt::format("/compare/v1/driving/{{st}}?overview=full&geometries=geojson&{}", options))
                .json();
        std::string found;
        for (const json& route : reply.at("routes"))
            found += four_ways().nodes_of(route) + route["avoids"].dump();
        return found;
    };
    CHECK(compared("") == R"(sambt["ferry","motorway"]sacdbt["toll","ferry","motorway"])");
    CHECK(compared("labels=toll,tunnel") == R"(sambt["tunnel"]sacdbt["toll"]saefbt["toll","tunnel"])");
    CHECK(compared("labels=tunnel&avoid=toll,unpaved") == R"(sacdbt[]saeghfbt["tunnel"])");
    CHECK(four_ways()
              .get("/compare/v1/driving/{st}?labels=toll,ferry,motorway,tunnel,unpaved,ford,parking")
              .is_refusal("TooBig", "at most 6"));
    CHECK(Town{Sketch{"a--b"}.way("ab").profile("foot").build(Stage::with_core)}
              .get("/compare/v1/foot/{ab}")
              .status == 200);
}

TEST_CASE("nearest lists the segments that the request allows, nearest first") {
    const json nearest = four_ways().get("/nearest/v1/driving/{1}?number=3").json().at("waypoints");
    REQUIRE(nearest.size() == 3);
    CHECK(nearest[0]["nodes"] == json{int{'s'}, int{'a'}});
    CHECK(nearest[0]["distance"] == 0);
    CHECK(nearest[2]["distance"] == 600);
    CHECK(four_ways().get("/nearest/v1/driving/{1}?bearings=270,10").json()["waypoints"][0]["nodes"] ==
          json{int{'a'}, int{'s'}});
    CHECK(four_ways()
              .get("/nearest/v1/driving/{m}.geojson?avoid=toll")
              .json()["features"][0]["properties"]["distance"] == 300);
    CHECK(
        four_ways().get("/nearest/v1/driving/{m}?avoid=toll&radiuses=100").is_refusal("NoSegment", "100 m"));
}

}  // namespace
}  // namespace sidestep
