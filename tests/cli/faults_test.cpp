#include <doctest/doctest.h>

#include <csignal>

#include "tests/cli/program.hpp"

using namespace sidestep;

namespace {

const std::string whole_desk = "town.osm town.sidestep/graph town.sidestep/hierarchy";

/// What a server logs before it falls back on the dataset that it has.
Outcome start_on_previous_dataset(const Desk& desk, const Surroundings& surroundings = {}) {
    Program server = desk.start("serve town.osm --port 0", surroundings);
    server.await_log("previous dataset");
    server.port();
    return server.so_far();
}

}  // namespace

TEST_CASE("a bad map gets a message, and the old dataset survives") {
    const Desk desk = Desk::prepared();
    const std::string before = desk.dataset();
    const std::string map = two_road_map();
    const std::vector<std::string> bad_maps{map.substr(0, map.size() / 2), "",
                                            "<!doctype html><title>404</title>",
                                            std::string{"\0\0\0\x0d\n\tOSMHeader\x18", 16},
                                            R"(<osm version="0.6"><node id="1" lon="1" lat="1"/></osm>)"};
    for (const std::string& bad_map : bad_maps) {
        CAPTURE(bad_map);
        desk.write("town.osm", bad_map);
        CHECK(desk.run("extract town.osm").fails_with("town.osm"));
        CHECK(desk.run("extract town.osm -o other").code == 1);
        CHECK(desk.run("serve town.osm --profile foot --port 0").fails_with("town.osm"));
        CHECK(start_on_previous_dataset(desk).logs("cause=extract failed"));
        CHECK((desk.dataset() == before));
        CHECK(desk.listing() == whole_desk);
    }
}

TEST_CASE("what is missing is named, and nothing is made") {
    const Desk desk;
    for (const char* command : {"extract no.osm.pbf", "serve no.osm.pbf --port 0"})
        CHECK(desk.run(command).fails_with("no.osm.pbf"));
    for (const char* command : {"contract a/no.sidestep", "serve a/no.sidestep --port 0",
                                "info a/no.sidestep", "verify a/no.sidestep", "route a/no.sidestep 1,1 2,2"})
        CHECK(desk.run(command).fails_with("no dataset at a/no.sidestep"));
    CHECK(desk.listing().empty());
}

TEST_CASE("a full disk gets a message, and the old dataset survives") {
    const Desk desk;
    desk.write("town.osm", grid_map(12));
    desk.start("serve town.osm --port 0").port();
    const std::string before = desk.dataset();
    desk.write("town.osm", grid_map(13));
    for (const char* command : {"extract town.osm", "contract town.sidestep"}) {
        CAPTURE(command);
        CHECK(desk.run(command, {.largest_file = 8000}).fails_with("cannot write"));
        CHECK((desk.dataset() == before));
        CHECK(desk.listing() == whole_desk);
    }
    CHECK(start_on_previous_dataset(desk, {.largest_file = 8000}).logs("cannot write"));
    CHECK((desk.dataset() == before));
}

TEST_CASE("a stage at work shuts out a second writer, and leaves the dataset whole if it is killed") {
    const Desk desk = Desk::prepared();
    const std::string before = desk.dataset();
    desk.write("grid.osm", grid_map(400));
    Program first = desk.start("extract grid.osm -o town.sidestep");
    first.await_log("\n");
    first.signal(SIGSTOP);
    CHECK(desk.run("contract town.sidestep").fails_with("another process"));
    CHECK(desk.run("extract town.osm").fails_with("another process"));
    desk.write("town.osm", two_road_map("New Road"));
    CHECK(start_on_previous_dataset(desk).logs("another process"));
    first.signal(SIGKILL);
    CHECK(first.wait().code == 128 + SIGKILL);
    CHECK((desk.dataset() == before));
    CHECK(desk.run("contract town.sidestep").code == 0);
}

TEST_CASE("a server that is ended while it prepares a map leaves the previous dataset whole") {
    const Desk desk = Desk::prepared();
    const std::string before = desk.dataset();
    desk.write("town.osm", grid_map(250));
    for (const int signal : {SIGTERM, SIGKILL}) {
        Program server = desk.start("serve town.osm --port 0");
        server.await_log("Wrote");
        server.signal(signal);
        CHECK(server.wait().code == (signal == SIGTERM ? 0 : 128 + SIGKILL));
        CHECK((desk.dataset() == before));
    }
    desk.write("town.osm", two_road_map("New Road"));
    CHECK(eventually([&] { return desk.run("extract town.osm -o town.sidestep.partial").code == 0; }));
    CHECK(desk.start("serve town.osm --port 0").get(two_road_request).says("New Road"));
    CHECK(desk.listing() == whole_desk);
}

TEST_CASE("a damaged dataset is refused by every command") {
    const Desk desk = Desk::prepared();
    for (const std::string file : {"town.sidestep/graph", "town.sidestep/hierarchy"}) {
        const std::string sound = desk.read(file);
        std::string altered = sound;
        altered[altered.find_first_not_of('\0', altered.size() / 4 + 512)] ^= 1;
        std::string newer = sound;
        newer[8] = 99;
        const std::vector<std::pair<std::string, std::string>> damages{
            {sound.substr(0, sound.size() / 2), "cut short"},
            {"", "cut short"},
            {altered, "checksum"},
            {newer, "newer version"}};
        for (const auto& damage : damages) {
            desk.write(file, damage.first);
            for (const char* command : {"verify town.sidestep", "info town.sidestep",
                                        "serve town.sidestep --port 0", "route town.sidestep -1,-1 -1,-1"}) {
                INFO(file, ": ", std::string{command});
                CHECK(desk.run(command).fails_with(damage.second));
            }
            if (file.ends_with("graph")) CHECK(desk.run("contract town.sidestep").code == 1);
        }
        desk.write(file, sound);
    }
}

TEST_CASE("a large dataset serves while it is verified, and ends the server if it is damaged") {
    const Desk desk = Desk::prepared();
    std::string altered = desk.read("town.sidestep/graph");
    altered[altered.find("Turnpike")] = 'B';
    desk.write("town.sidestep/graph", altered);
    std::filesystem::resize_file(desk / "town.sidestep/graph", std::uint64_t{1} << 30);
    const Outcome outcome = desk.run("serve town.sidestep --port 0");
    CHECK(outcome.logs("listening"));
    CHECK(outcome.fails_with("checksum"));
}

TEST_CASE("a dataset that is cut short under a server ends it with a message") {
    const Desk desk = Desk::prepared();
    Program server = desk.start("serve town.sidestep --port 0");
    const HttpClient client{server.port()};
    std::filesystem::resize_file(desk / "town.sidestep/graph", 0);
    client.send_get(two_road_request);
    CHECK(server.wait().fails_with("cut short"));
}

TEST_CASE("a port in use is found before any preparing") {
    const Desk desk = Desk::prepared();
    Program first = desk.start("serve town.sidestep --port 0");
    const Outcome second = desk.run("serve town.osm --data-dir new --port " + std::to_string(first.port()));
    CHECK(second.fails_with("already in use"));
    CHECK_FALSE(second.logs("preparing"));
    CHECK(desk.listing() == whole_desk);
}
