// What a user stored in a dataset stays until they clear it.

#include <doctest/doctest.h>

#include <csignal>
#include <filesystem>
#include <nlohmann/json.hpp>

#include "tests/cli/program.hpp"

using namespace sidestep;

namespace {

/// The town with its toll road, way 3, closed, at half speed, and with the metric `shortest`.
Desk desk_with_settings() {
    Desk desk = Desk::prepared();
    desk.write("closed.csv", "way/3,0\n");
    desk.write("slow.toml", "metric = 'CAR'\njunction_delay = 2\nkinds.residential = 0.5\n");
    REQUIRE(
        desk.run("contract town.sidestep --speeds closed.csv --calibration slow.toml --metrics car,shortest")
            .code == 0);
    return desk;
}

/// Which of the three the dataset shows in its answers.
std::string settings_in(const Desk& desk) {
    const Outcome outcome = desk.run("route town.sidestep " + two_road_ends);
    REQUIRE(outcome.code == 0);
    const auto route = nlohmann::json::parse(outcome.out)["features"][0]["properties"];
    const double kmh = 3.6 * route["distance"].get<double>() / route["duration"].get<double>();
    const bool has_shortest = desk.run("route town.sidestep --metric shortest " + two_road_ends).code == 0;
    return std::string{route["labels"].contains("toll") ? "open" : "closed"} + (kmh < 15 ? " slow" : "") +
           (has_shortest ? " shortest" : "");
}

void cut_in_half(const Desk& desk, const std::string& name) {
    std::filesystem::resize_file(desk / name, std::filesystem::file_size(desk / name) / 2);
}

}  // namespace

TEST_CASE("traffic, a calibration and metrics stay through every command") {
    const Desk desk = desk_with_settings();
    const auto run = [&](const std::string& arguments) { REQUIRE(desk.run(arguments).code == 0); };
    SUBCASE("contract") { run("contract town.sidestep"); }
    SUBCASE("other metrics") { run("contract town.sidestep --metrics car,heavy,shortest"); }
    SUBCASE("a calibration") { run("contract town.sidestep --calibration slow.toml"); }
    SUBCASE("traffic") { run("contract town.sidestep --speeds closed.csv"); }
    SUBCASE("two new maps") {
        for (const char* name : {"New Turnpike", "Newer Turnpike"}) {
            desk.write("town.osm", two_road_map(name));
            run("extract town.osm");
        }
        run("contract town.sidestep");
    }
    SUBCASE("a copy of the graph and the hierarchy alone") {
        std::filesystem::remove(desk / "town.sidestep/settings");
        desk.write("town.osm", two_road_map("New Turnpike"));
        run("extract town.osm");
        run("contract town.sidestep");
    }
    SUBCASE("damage to the hierarchy, which serve mends") {
        cut_in_half(desk, "town.sidestep/hierarchy");
        desk.start("serve town.osm --port 0").await_log("listening");
    }
    SUBCASE("damage to the settings") {
        cut_in_half(desk, "town.sidestep/settings");
        run("contract town.sidestep");
    }
    CHECK(settings_in(desk) == "closed slow shortest");
}

TEST_CASE("each setting is cleared alone") {
    const Desk desk = desk_with_settings();
    REQUIRE(desk.run("contract town.sidestep --no-speeds").code == 0);
    CHECK(settings_in(desk) == "open slow shortest");
    REQUIRE(desk.run("contract town.sidestep --no-calibration --speeds closed.csv").code == 0);
    CHECK(settings_in(desk) == "closed shortest");
    desk.write("none.csv", "from_node,to_node,km/h\n");
    REQUIRE(desk.run("contract town.sidestep --speeds none.csv --metrics car,heavy").code == 0);
    CHECK(settings_in(desk) == "open");
    CHECK_FALSE(std::filesystem::exists(desk / "town.sidestep/settings"));
    CHECK(desk.run("contract town.sidestep --speeds closed.csv --no-speeds").fails_with("excludes", 2));
}

TEST_CASE("a closure of a way outlasts a map that lacks the way, and covers its new nodes") {
    const Desk desk = desk_with_settings();
    const auto prepare = [&](const std::string& map) {
        desk.write("town.osm", map);
        REQUIRE(desk.run("extract town.osm").code == 0);
        REQUIRE(desk.run("contract town.sidestep").code == 0);
    };
    std::string map = two_road_map();
    const std::size_t way = map.find("<way id=\"3\"");
    prepare(std::string{map}.erase(way, map.find("</way>", way) + 6 - way));
    map.insert(map.find("<nd ref=\"99\"", way), R"(<nd ref="7"/>)");
    prepare(map.insert(map.find("<way"), R"(<node id="7" lon="-0.998" lat="-1"/>)"));
    CHECK(settings_in(desk) == "closed slow shortest");
}

TEST_CASE("settings that cannot be kept stop the command until the user decides") {
    const Desk desk = desk_with_settings();
    SUBCASE("both files are damaged") {
        cut_in_half(desk, "town.sidestep/hierarchy");
        cut_in_half(desk, "town.sidestep/settings");
    }
    SUBCASE("the profile is now for walkers") {
        REQUIRE(desk.run("extract town.osm --profile foot").code == 0);
    }
    CHECK(desk.run("contract town.sidestep").fails_with("--no-speeds"));
    CHECK(desk.run("contract town.sidestep --no-speeds").fails_with("--no-calibration"));
    CHECK(desk.run("contract town.sidestep --no-speeds --no-calibration").code == 0);
}

TEST_CASE("a feed that is no table of speeds lifts no closure") {
    const Desk desk = desk_with_settings();
    const std::string before = desk.dataset();
    for (const char* feed : {"", "Error: no route from server to speed service\n",
                             R"([{"from_node": 98, "to_node": 99, "speed": 0}])", "5,6,0\n"}) {
        desk.write("feed.csv", feed);
        CHECK_MESSAGE(desk.run("contract town.sidestep --speeds feed.csv").fails_with("feed.csv"), feed);
        CHECK_MESSAGE(
            desk.run("route town.sidestep --speeds feed.csv " + two_road_ends).fails_with("feed.csv"), feed);
        Program server = desk.start("serve town.osm --port 0 --speeds feed.csv");
        CHECK_MESSAGE(server.get(two_road_request).says("Long Lane"), feed);
        CHECK_MESSAGE(server.so_far().logs("speed file refused"), feed);
    }
    CHECK(desk.dataset() == before);
}

TEST_CASE("a traffic file for several maps must match one of them") {
    const Desk desk;
    desk.write("town.osm", two_road_map());
    desk.write("grid.osm", grid_map(3));
    desk.write("feed.csv", "98,99,0\n");
    Program server = desk.start("serve grid.osm town.osm --port 0 --speeds feed.csv");
    CHECK(server.get(two_road_request).says("Long Lane"));
    desk.write("feed.csv", "500,600,0\n");
    server.await_log("speed file refused");
    CHECK(server.get(two_road_request).says("Long Lane"));
}
