// Rows of a traffic file that name a way.

#include <doctest/doctest.h>

#include <filesystem>
#include <nlohmann/json.hpp>

#include "tests/cli/program.hpp"

using namespace sidestep;

namespace {

/// One road of two ways that are drawn towards each other: 11 over nodes 1, 2 and 3, and 12 over 4 and 3.
Desk desk_with_joined_ways() {
    Desk desk;
    desk.write("town.osm", R"(<osm>
        <node id="1" lon="1.000" lat="0"/><node id="2" lon="1.001" lat="0"/>
        <node id="3" lon="1.002" lat="0"/><node id="4" lon="1.003" lat="0"/>
        <way id="11"><nd ref="1"/><nd ref="2"/><nd ref="3"/><tag k="highway" v="primary"/></way>
        <way id="12"><nd ref="4"/><nd ref="3"/><tag k="highway" v="primary"/></way></osm>)");
    REQUIRE(desk.run("extract town.osm").prints("as 1 roads"));
    return desk;
}

}  // namespace

TEST_CASE("a row for a way sets what rows for its nodes set") {
    const Desk desk = desk_with_joined_ways();
    const auto dataset_with = [&](std::string_view rows) {
        desk.write("speeds.csv", rows);
        const Outcome outcome = desk.run("contract town.sidestep --degree-limit 20 --speeds speeds.csv");
        CHECK(outcome.prints("which set"));
        CHECK_FALSE(outcome.prints("match no road"));
        return desk.dataset();
    };
    const std::string by_nodes = dataset_with("1,2,5\n2,1,5\n2,3,5\n3,2,5\n");
    for (const char* rows :
         {"way/11,5", "w11;5,0", "Way ID,Speed\n11,5", "way,from,to,km/h\n11,,,5", "1,2,9\nw11,5"})
        CHECK_MESSAGE((dataset_with(rows) == by_nodes), rows);
    CHECK((dataset_with("way,direction,km/h\n12,forward,7\n11,backward,0") ==
           dataset_with("4,3,7\n3,2,0\n2,1,0")));
    CHECK((dataset_with("w12,7\n4,3,9") == dataset_with("3,4,7\n4,3,9")));
}

TEST_CASE("a row for a way that cannot apply is reported or refused") {
    const Desk desk = desk_with_joined_ways();
    const auto contract = [&](std::string_view rows, const std::string& dataset = "town.sidestep") {
        desk.write("speeds.csv", rows);
        return desk.run("contract " + dataset + " --speeds speeds.csv");
    };
    CHECK(contract("w11,5\nw99,5").prints("line 2: way 99"));
    CHECK(contract("way,direction,km/h\n11,north,5").fails_with("line 2"));
    CHECK(contract("way,direction,km/h\n11,\"for\nward\",5").fails_with("line 2"));
    CHECK(contract("11,5").fails_with("too few columns"));
    std::filesystem::copy(std::filesystem::path{SIDESTEP_CLI_TESTS} / "format-1/dataset", desk / "old");
    CHECK(contract("w11,5", "old").fails_with("no way ids"));
}

TEST_CASE("fast traffic carries along cars, but no truck and no walker") {
    const Desk desk = desk_with_joined_ways();
    desk.write("speeds.csv", "w11,120\nw12,120\n");
    Program server = desk.start("serve town.osm --port 0 --profile car,truck,foot --speeds speeds.csv");
    const auto speed_of = [&](const std::string& vehicle) {
        auto reply = nlohmann::json::parse(server.get("/route/v1/" + vehicle + "/1,0;1.003,0").body);
        return 3.6 * reply["routes"][0]["distance"].get<double>() /
               reply["routes"][0]["duration"].get<double>();
    };
    CHECK(speed_of("car") == doctest::Approx(120).epsilon(0.02));
    CHECK(speed_of("truck") == doctest::Approx(85).epsilon(0.02));
    CHECK(speed_of("foot") == doctest::Approx(5).epsilon(0.02));
}
