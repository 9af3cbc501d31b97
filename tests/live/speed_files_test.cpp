// Speed files that change while requests are answered.

#include <fmt/core.h>

#include <atomic>
#include <fstream>

#include "router/live/speed_text.hpp"
#include "router/weights/traffic/matching.hpp"
#include "tests/live/bridges.hpp"

namespace sidestep {
namespace {

namespace fs = std::filesystem;

struct FollowedFiles {
    FollowedFiles() {
        for (const char* name : {"a.csv", "b.csv"}) folder.write(name, "way,km/h\n");
    }

    SpeedFiles follow(std::optional<std::chrono::duration<double>> max_age = {}) const {
        return SpeedFiles{{folder.path() / "a.csv", folder.path() / "b.csv"},
                          {true, max_age, folder.path() / "copies"}};
    }
    void start(std::optional<std::chrono::duration<double>> max_age = {}) {
        town.reset();
        town.emplace(std::vector{bridges()}, RequestLimits{}, follow(max_age));
    }
    std::string nodes() const { return town->route("s", "t").nodes; }
    bool comes_to(std::string_view expected) const {
        return eventually([&] { return nodes() == expected; });
    }
    SpeedFileStatus status(std::size_t file) const { return town->router().speed_files(0).at(file); }
    bool is_refused(std::size_t file, std::string_view words) const {
        return eventually([&] { return status(file).error.find(words) != std::string::npos; });
    }

    TemporaryFolder folder;
    std::optional<Town> town;
};

TEST_CASE_FIXTURE(FollowedFiles, "closures and speeds come and go with the file") {
    start();
    CHECK(nodes() == "sambt");
    for (const char* rows : {"w3,0\n", "w3,5\n"}) {
        folder.write("a.csv", rows);
        CHECK(comes_to("sacdbt"));
        folder.write("a.csv", "way,km/h\n");
        CHECK(comes_to("sambt"));
    }
}

TEST_CASE_FIXTURE(FollowedFiles,
                  "a bad file keeps its last good rows and holds up no other, also at a restart") {
    folder.write("a.csv", "w3,0\nw99,0\nw2,30\n");
    start();
    for (const auto& [text, words] :
         std::initializer_list<std::pair<const char*, const char*>>{{"w3,fast\n", "line 1"},
                                                                    {"", "no rows"},
                                                                    {"w77,0\n", "matches a road"},
                                                                    {"w3,0\nw99,0\nw2,3", "half written"},
                                                                    {"w1,3", "half written"}}) {
        folder.write("a.csv", "{}");
        REQUIRE(is_refused(0, "no rows"));
        folder.write("a.csv", text);
        CHECK(is_refused(0, words));
        CHECK(nodes() == "sacdbt");
    }
    fs::remove(folder.path() / "a.csv");
    CHECK(is_refused(0, "No such file"));
    folder.write("b.csv", "w4,0\n");
    CHECK(comes_to("NoRoute"));

    start();
    CHECK(nodes() == "NoRoute");
    const auto info = town->get("/info").json()["datasets"][0]["traffic"];
    CHECK((info[0]["name"] == "a.csv" && info[0]["rows"] == 3 && info[0]["matched"] == 2 &&
           info[0].contains("error")));
    CHECK((info[1]["age"] >= 0 && !info[1].contains("error")));

    // An editor that deletes the last rows may leave no line break.
    folder.write("a.csv", "w3,0\nw99,0");
    CHECK(eventually([&] { return status(0).rows == 2 && status(0).error.empty(); }));
}

TEST_CASE_FIXTURE(FollowedFiles,
                  "a router that replaces another has the last good rows, with no copy on disk") {
    folder.write("a.csv", "w3,0\n");
    const SpeedFiles files{{folder.path() / "a.csv"}, {.follows = true}};
    town.emplace(std::vector{bridges()}, RequestLimits{}, files);
    folder.write("a.csv", "w3,?\n");
    REQUIRE(is_refused(0, "line 1"));
    town.emplace(std::vector{bridges_sketch().build(Stage::with_core)}, RequestLimits{}, files);
    CHECK(nodes() == "sacdbt");
    folder.write("a.csv", "way,km/h\n");
    CHECK(comes_to("sambt"));
}

TEST_CASE_FIXTURE(FollowedFiles, "a file that its writer has open adds closures, but lifts none") {
    folder.write("a.csv", "w3,0\n");
    start();
    SUBCASE("if it is overwritten") {}
    SUBCASE("if it is made anew") { fs::remove(folder.path() / "a.csv"); }
    std::ofstream writer{folder.path() / "a.csv"};
    writer << "w4,0\nw1,2" << std::flush;
    CHECK(comes_to("NoRoute"));
    writer << "0\n";
    writer.close();
    CHECK(comes_to("sambt"));
}

TEST_CASE_FIXTURE(FollowedFiles, "a writer may keep the file open, and start its text again") {
    start();
    std::ofstream writer{folder.path() / "a.csv"};
    writer << "w3,0\n" << std::flush;
    CHECK(comes_to("sacdbt"));
    writer.seekp(0) << "w4,0\n" << std::flush;
    CHECK(comes_to("sambt"));
}

TEST_CASE_FIXTURE(
    FollowedFiles,
    "a file that has changed a few times is a feed, which lapses by default after a restart too") {
    start();
    for (std::string rows = "w1,10\n"; rows.size() < 24; rows += "w2,10\n") {
        folder.write("a.csv", rows);
        REQUIRE(eventually([&] { return status(0).rows == rows.size() / 6; }));
    }
    town.reset();
    for (const char* name : {"a.csv", "b.csv"})
        fs::last_write_time(folder.path() / name,
                            fs::file_time_type::clock::now() - std::chrono::minutes{61});
    start();
    CHECK(status(0).has_lapsed);
    CHECK_FALSE(status(1).has_lapsed);
}

TEST_CASE_FIXTURE(FollowedFiles, "the speeds of a feed that has stopped lapse, and its closures stay") {
    const double free = Town{bridges()}.route("s", "a").duration;
    folder.write("a.csv", "w1,10\nw3,0\n");
    fs::last_write_time(folder.path() / "a.csv", fs::file_time_type::clock::now() - std::chrono::hours{48});
    start();
    CHECK(town->route("s", "a").duration > free);
    start(std::chrono::hours{1});
    CHECK((status(0).has_lapsed && town->route("s", "a").duration == free && nodes() == "sacdbt"));
    folder.write("a.csv", "w1,10\nw3,0\n");
    CHECK(eventually([&] { return town->route("s", "a").duration > free; }));

    start(std::chrono::milliseconds{700});
    CHECK(eventually([&] { return status(0).has_lapsed && town->route("s", "a").duration == free; }));
    CHECK(nodes() == "sacdbt");
}

TEST_CASE("thousands of dated speeds that end soon are a feed's live speeds") {
    const UtcTime now = present_time();
    const auto sorted_with = [&](std::uint32_t count, int minutes_left = 5) {
        std::vector<RoadSpeed> rows;
        for (std::uint32_t node = 0; node < count; ++node)
            rows.push_back({id_at<NodeId>(node), 0, 1, std::bit_cast<std::uint32_t>(node == 0 ? 0.0F : 30.0F),
                            1, node + 1, UtcTime::min(), now + std::chrono::minutes{minutes_left}});
        return sort_rows(rows, now);
    };
    CHECK(sorted_with(100).rows.works.size() == 100);
    const SortedRows feed = sorted_with(6000);
    CHECK((feed.rows.works.size() == 1 && feed.rows.live_speeds.size() == 5999));
    CHECK(feed.expiry == now + std::chrono::minutes{5});
    CHECK(sorted_with(6000, 180).rows.works.size() == 6000);
    const SortedRows stale = sorted_with(6000, -5);
    CHECK((stale.rows.works.size() == 1 && stale.rows.live_speeds.empty()));
}

TEST_CASE("each request sees one state of the roads through a thousand updates") {
    const BuiltMap& map = bridges();
    const auto state = std::make_shared<const RouterState>(std::vector{map.dataset}, RouterOptions{});
    const auto roads =
        std::make_shared<LiveRoads>(map.dataset, EngineOptions{.speed_files = {"closures", "feed"}});
    RouterState live = *state;
    live.roads = {roads};
    const Router router{std::make_shared<const RouterState>(live)};
    const auto rows_of = [&](const std::string& text, std::size_t source) {
        return sort_rows(match_speeds(SpeedFile::parse(text, ""), source, map.dataset,
                                      roads->stored()->road_index())
                             .rows,
                         {})
            .rows;
    };
    roads->set_rows(0, rows_of("w3,0", 1));
    roads->start(Deadline::never());
    router.customise_presets();

    // One bridge is always closed and the other open, and each speed is the same in both directions.
    const TableRequest there_and_back{{{map['s'].lon(), map['s'].lat()}, {map['t'].lon(), map['t'].lat()}}};
    std::atomic<bool> is_over = false;
    std::atomic<int> answers = 0;
    std::atomic<int> wrong = 0;
    const auto keep_asking = [&] {
        for (; !is_over; ++answers) {
            const TableResult table = router.table(there_and_back);
            wrong += !(table.distances[1] == table.distances[2] &&
                       std::abs(table.durations[1] - table.durations[2]) < 20);
        }
    };
    std::array askers{std::thread{keep_asking}, std::thread{keep_asking}};
    std::thread feed{[&] {
        for (int update = 500; update >= 0;
             --update, std::this_thread::sleep_for(std::chrono::milliseconds{2}))
            roads->set_rows(1, rows_of(fmt::format("w1,{}", 5 + update % 7 * 4), 2));
    }};
    for (int update = 500; update >= 0; --update) {
        roads->set_rows(0, rows_of(update % 2 == 0 ? "w3,0" : "w4,0", 1));
        for (const int seen = answers; answers < seen + 2;) std::this_thread::yield();
    }
    feed.join();
    is_over = true;
    for (std::thread& asker : askers) asker.join();
    CHECK(wrong == 0);

    const TemporaryFolder folder;
    const Town fresh{{map}, {}, SpeedFiles{{folder.write("last.csv", "w3,0\nw1,5")}}};
    CHECK(eventually([&] {
        return router.table(there_and_back).durations == fresh.router().table(there_and_back).durations;
    }));
    CHECK(eventually([&] { return !roads->state()->lagging_now(); }));
}

}  // namespace
}  // namespace sidestep
