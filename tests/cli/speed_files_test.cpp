// `--speeds` on the commands that do not store it, and dated rows in those that do.

#include <doctest/doctest.h>

#include <csignal>
#include <filesystem>
#include <thread>

#include "tests/cli/program.hpp"

using namespace sidestep;

namespace {

constexpr const char* no_rows = "way,km/h\n";
constexpr const char* toll_road_closed = "way/3,0\n";

/// The limit only keeps a failure from hanging.
bool comes_to_say(Program& server, const std::string& target, std::string_view words) {
    for (int turn = 0; turn < 3000 && !server.get(target).says(words); ++turn)
        std::this_thread::sleep_for(std::chrono::milliseconds{10});
    return server.get(target).says(words);
}

}  // namespace

TEST_CASE("serve follows speed files for a dataset or a map, with no reload and no write to the dataset") {
    for (const std::string source : {"town.sidestep", "town.osm"}) {
        const Desk desk = Desk::prepared();
        const std::string before = desk.dataset();
        desk.write("closed.csv", no_rows);
        const std::string command = "serve " + source + " --speeds closed.csv --speeds missing.csv --port 0";
        {
            Program server = desk.start(command);
            CHECK(server.get(two_road_request).says("Turnpike"));
            desk.write("closed.csv", toll_road_closed);
            CHECK(comes_to_say(server, two_road_request, "Long Lane"));
            CHECK(server.get("/metrics").says(R"(sidestep_traffic_error{dataset="0",file="missing.csv"} 1)"));
            CHECK(server.get("/metrics")
                      .says(R"(sidestep_traffic_matched_rows{dataset="0",file="closed.csv"} 1)"));
            CHECK_FALSE(server.so_far().logs("reloaded"));

            desk.write("closed.csv", "way/3,closed\n");
            server.await_log("previous rows stay");
            server.signal(SIGHUP);
            server.await_log("reloaded");
            CHECK(server.get(two_road_request).says("Long Lane"));
        }
        CHECK(desk.start(command).get(two_road_request).says("Long Lane"));
        CHECK(desk.dataset() == before);
    }
}

TEST_CASE("batch commands take speed files and leave the dataset alone") {
    const Desk desk = Desk::prepared();
    const std::string before = desk.dataset();
    desk.write("closed.csv", toll_road_closed);
    desk.write("slow.csv", "way/3,1\n");
    desk.write("points.csv", "lon,lat\n-1,-1\n-0.996,-1\n");
    desk.write("pairs.csv", "from_lon,from_lat,to_lon,to_lat\n-1,-1,-0.996,-1\n");
    for (const std::string& command :
         std::vector<std::string>{"route town.sidestep " + two_road_ends, "table town.sidestep points.csv",
                                  "route town.sidestep --pairs pairs.csv"}) {
        const std::string round = desk.run(command + " --avoid-ways 3").out;
        CHECK(desk.run(command + " --speeds closed.csv").out == round);
        CHECK(desk.run(command + " --speeds slow.csv").out == round);
        CHECK(desk.run(command + " --speeds closed.csv --traffic false").out == desk.run(command).out);
        CHECK(desk.run(command).out != round);
    }
    CHECK(desk.run("table town.sidestep points.csv --speeds slow.csv --depart-at 2099-01-01T08:00")
              .logs("have faded"));
    CHECK(desk.dataset() == before);
}

TEST_CASE("a dataset keeps its dated rows and the names of its files") {
    const Desk desk = Desk::prepared();
    desk.write("works.csv", "way,km/h,start,end\n3,0,2031-03-01T22:00,2031-03-02T05:00\n1,9,,\n");
    REQUIRE(desk.run("contract town.sidestep --speeds works.csv")
                .prints("1 of the rows hold only at their times"));
    SUBCASE("as it is") {}
    SUBCASE("through extract and contract") {
        REQUIRE(desk.run("extract town.osm").code == 0);
        REQUIRE(desk.run("contract town.sidestep").code == 0);
    }
    SUBCASE("when its settings file is lost") {
        std::filesystem::remove(desk / "town.sidestep/settings");
        REQUIRE(desk.run("contract town.sidestep").code == 0);
    }
    Program server = desk.start("serve town.sidestep --port 0");
    CHECK(server.get(two_road_request + "&depart_at=2031-03-01T23:00").says("Long Lane"));
    CHECK(server.get(two_road_request + "&depart_at=2031-03-02T05:10").says("Turnpike"));
    CHECK(server.get(two_road_request + "&annotations=datasources").says(R"(["profile","works"])"));
}

TEST_CASE("speed files work on a dataset in format 2, and replace what serve stored in it") {
    const Desk desk;
    const auto source = std::filesystem::path{SIDESTEP_CLI_TESTS} / "format-2";
    std::filesystem::copy(source / "dataset", desk / "map.sidestep");
    for (const char* name : {"map.osm", "zones.geojson"}) std::filesystem::copy(source / name, desk / name);
    desk.write("closed.csv", "way/5,0\n");
    const auto route = [&](const std::string& flags) {
        return desk.run("route map.sidestep 1,0.008 1.008,0.008 " + flags).out;
    };
    CHECK(route("--speeds closed.csv") == route("--avoid-ways 5"));
    CHECK(route("--speeds closed.csv") != route(""));

    // The dataset's own traffic closes way 4.
    const std::string along_way_4 = "/route/v1/driving/1.002,0.006;1.004,0.006";
    CHECK(desk.start("serve map.sidestep --speeds closed.csv --port 0").get(along_way_4).says("667.2"));
    CHECK(desk.start("serve map.sidestep --port 0").get(along_way_4 + "?traffic=false").says("222.4"));
    CHECK(desk.start("serve map.osm --zones zones.geojson --speeds closed.csv --port 0")
              .get(along_way_4)
              .says("222.4"));
}
