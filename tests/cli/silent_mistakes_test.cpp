// Mistakes in files and settings that would give a wrong answer if nothing were said.

#include <doctest/doctest.h>

#include <csignal>
#include <filesystem>
#include <nlohmann/json.hpp>

#include "tests/cli/program.hpp"

using namespace sidestep;

namespace {

bool takes_toll_road(Program& server) { return server.get(two_road_request).says(R"("toll")"); }

/// A traffic file that closes the middle of the toll road, with its node ids after `prefix`.
std::string closure_of_toll_road(const Desk& desk, const std::string& prefix = "") {
    Program server = desk.start("serve town.osm --port 0");
    const auto reply = nlohmann::json::parse(server.get(two_road_request + "&annotations=nodes").body);
    const auto nodes = reply["routes"][0]["legs"][0]["annotation"]["nodes"];
    const std::size_t middle = nodes.size() / 2;
    return "from_node,to_node,km/h\n" + prefix + nodes[middle - 1].dump() + "," + prefix +
           nodes[middle].dump() + ",0\n";
}

std::string zone_file(const std::string& label, const std::string& corners) {
    return R"({"features": [{"geometry": null}, {"type": "Feature", "properties": {"label": ")" + label +
           R"("}, "geometry": {"type": "Polygon", "coordinates": [)" + corners + "]}}]}";
}

}  // namespace

TEST_CASE("closures outlast a new map") {
    const Desk desk = Desk::prepared();
    desk.write("closed.csv", closure_of_toll_road(desk, "node/"));
    REQUIRE(desk.run("contract town.sidestep --speeds closed.csv").prints("close 1 of"));
    Program server = desk.start("serve town.osm --port 0");
    CHECK_FALSE(takes_toll_road(server));
    desk.write("town.osm", two_road_map("New Turnpike"));
    server.signal(SIGHUP);
    server.await_log("reloaded");
    CHECK_FALSE(takes_toll_road(server));
    CHECK(server.get("/route/v1/driving/-0.996,-1;-1,-1?steps=true").says("New Turnpike"));
    CHECK(desk.listing() ==
          "closed.csv town.osm town.sidestep/graph town.sidestep/hierarchy town.sidestep/settings");
}

TEST_CASE("no row of a traffic file is taken for a title, and no column is guessed") {
    const Desk desk = Desk::prepared();
    const auto contract = [&](std::string_view text) {
        desk.write("speeds.csv", text);
        return desk.run("contract town.sidestep --speeds speeds.csv");
    };
    CHECK(contract("from,to,speed\nw1,w2,0\n1,2,30\n").fails_with("line 2"));
    CHECK(contract("from,to,freeflow_speed,current_speed\n1,2,50,0\n").fails_with("could be the speed"));
    const std::string closure = closure_of_toll_road(desk, "n");
    const std::size_t row = closure.find('\n');
    const std::string nodes = closure.substr(row, closure.rfind(',') - row);
    REQUIRE(contract("from,to,km/h" + nodes + ",36\n").prints("set 1 segments"));
    const std::string in_kmh = desk.dataset();
    REQUIRE(contract("from,to,speed (m/s)" + nodes + ",10\n").code == 0);
    CHECK(desk.dataset() == in_kmh);
}

TEST_CASE("serve leaves alone a dataset that was made for something else") {
    const Desk desk = Desk::prepared();
    const std::string by_hand = desk.dataset();
    Program server = desk.start("serve town.osm --profile foot --port 0");
    CHECK(server.get(two_road_request).says("walking"));
    CHECK(desk.dataset() == by_hand);
}

TEST_CASE("a bad download neither replaces a dataset nor stops a start") {
    const Desk desk;
    desk.write("town.osm", grid_map(40));
    desk.start("serve town.osm --port 0").example();
    const std::string good = desk.dataset();
    for (const std::string& download : {grid_map(40).substr(0, 5000), grid_map(30)}) {
        desk.write("town.osm", download);
        Program server = desk.start("serve town.osm --port 0");
        CHECK(server.get(server.example()).says("LineString"));
        CHECK(server.so_far().logs("previous dataset"));
        CHECK(desk.dataset() == good);
    }
    desk.start("serve town.osm --port 0 --allow-smaller-map").example();
    CHECK(desk.dataset() != good);
}

TEST_CASE("extract tells what each zone did") {
    const Desk desk = Desk::prepared();
    desk.write("zones.json", zone_file("tolls", "[[-2,-2],[0,-2],[0,0],[-2,0]]"));
    const Outcome near_miss = desk.run("extract town.osm --zones zones.json");
    CHECK(near_miss.prints("The zone tolls has"));
    CHECK(near_miss.logs(R"(did you mean the profile's "toll")"));
    CHECK(near_miss.logs("skipped 1 features"));
    CHECK_FALSE(near_miss.logs("no road"));
    desk.write("zones.json", zone_file("centre", "[[5,5],[6,5],[6,6]]"));
    CHECK(desk.run("extract town.osm --zones zones.json").logs("touches no road"));
}

TEST_CASE("a zone's label may have accents, and so may a request's") {
    const Desk desk = Desk::prepared();
    desk.write("zones.json",
               zone_file("Zürich Süd", "[[-0.9985,-1.0001],[-0.9975,-1.0001],[-0.998,-0.999]]"));
    Program server = desk.start("serve town.osm --zones zones.json --port 0");
    CHECK(server.get(two_road_request).says(R"("zurich_sud")"));
    for (const char* label : {"zurich_sud", "Z%C3%BCrich%20S%C3%BCd"})
        CHECK(server.get(two_road_request + "&avoid=" + label).says("Long Lane"));
}

TEST_CASE("a zone or a calibration's area with its latitude first is refused") {
    const Desk desk;
    desk.write("town.osm", R"(<osm><node id="1" lon="8.50" lat="49.5"/><node id="2" lon="8.53" lat="49.5"/>
        <way id="11"><nd ref="1"/><nd ref="2"/><tag k="highway" v="primary"/></way></osm>)");
    desk.write("zones.json", zone_file("centre", "[[49,8],[50,8],[50,9],[49,9]]"));
    CHECK(desk.run("extract town.osm --zones zones.json").fails_with("longitude first"));
    REQUIRE(desk.run("extract town.osm").code == 0);
    desk.write("fleet.toml", "[areas]\n'8.51,49.50' = 0.5\n'49.50,8.52' = 0.5\n");
    CHECK(desk.run("contract town.sidestep --calibration fleet.toml").fails_with("49.50,8.52"));
    desk.write("fleet.toml", "[areas]\n'8.51,49.50' = 0.5\n'2.35,48.85' = 0.5\n");
    CHECK(desk.run("contract town.sidestep --calibration fleet.toml").code == 0);
}

TEST_CASE("serve refuses a profile or zones that its dataset was not made with") {
    const Desk desk = Desk::prepared();
    CHECK(desk.run("serve town.sidestep --profile truck --port 0").fails_with("--profile", 2));
    CHECK(desk.run("serve town.sidestep --zones zones.json --port 0").fails_with("--zones", 2));
    CHECK(desk.start("serve town.sidestep --profile car --port 0").get(two_road_request).status == 200);
}

TEST_CASE("--watch follows the profiles that a profile extends") {
    const Desk desk = Desk::prepared();
    desk.write("fleet.toml", "extends = 'car'\nvehicles.van.height = 2.5\n");
    desk.write("own.toml", "extends = 'fleet.toml'\n");
    Program server = desk.start("serve town.osm --profile own.toml --watch --port 0");
    const std::string request = "/route/v1/van/-1,-1;-0.996,-1?steps=true";
    CHECK(server.get(request).says("Turnpike"));
    desk.write("fleet.toml", "extends = 'car'\nvehicles.van.height = 3.25\n");
    CHECK(eventually([&] { return server.get(request).says("Long Lane"); }));
}

TEST_CASE("a tag in a profile that the map lacks is named, unless a built-in profile has it") {
    const Desk desk = Desk::prepared();
    desk.write("typo.toml",
               "extends = 'car'\n[speeds.highway]\nresidental = 10\nmotorway = 90\n"
               "[labels.named]\nways = [{ name = 'turnpike' }, { brige = 'yes' }]");
    const Outcome outcome = desk.run("extract town.osm --profile typo.toml");
    CHECK(outcome.logs("typo.toml:3: no way or node of this map has highway=residental"));
    CHECK(outcome.logs("brige=yes"));
    CHECK_FALSE(outcome.logs("motorway"));
    CHECK_FALSE(outcome.logs("turnpike"));
    CHECK_FALSE(desk.run("extract town.osm --profile bicycle").logs("spelt"));
}

TEST_CASE("a misspelt command or variable is named") {
    const Desk desk;
    CHECK(desk.run("tabel").fails_with("did you mean 'table'", 2));
    CHECK(desk.run("profile car", {{"SIDESTEP_MAX_BODYSIZE=1"}}).logs("SIDESTEP_MAX_BODY_SIZE?"));
    CHECK(desk.run("profile car", {{"SIDESTEP_MAX_BODY_SIZE=1", "SIDESTEP_SERVICE_HOST=a"}}).err.empty());
}
