// What each service makes of speed files.

#include <fmt/core.h>

#include "contractor/contract_dataset.hpp"
#include "router/weights/traffic/speeds.hpp"
#include "tests/live/bridges.hpp"

namespace sidestep {
namespace {

constexpr std::string_view dated_header = "way,km/h,valid_from,valid_until\n";
constexpr std::string_view night_works = "3,0,2031-03-01T22:00,2031-03-02T05:00\n";

Town with_file(std::string_view rows, const BuiltMap& map = bridges()) {
    const TemporaryFolder folder;
    return Town{{map}, {}, SpeedFiles{{folder.write("works.csv", rows)}}};
}

Town with_dated(std::string_view rows) { return with_file(std::string{dated_header}.append(rows)); }

BuiltMap with_stored(std::string_view rows) {
    BuiltMap map = bridges_sketch().build(Stage::extracted);
    AppliedSpeeds speeds = apply_speeds(std::array{SpeedFile::parse(rows, "stored.csv")}, map.dataset);
    contract_dataset(DatasetWriter{map.dataset.folder()}, map.dataset,
                     {.weights = std::move(speeds.weights), .traffic = std::move(speeds.stored)});
    map.dataset = Dataset::open(map.dataset.folder());
    return map;
}

double cell_of(const Town& town, const std::string& options) {
    return town.get("/table/v1/driving/{st}?" + options).json()["durations"][0][1];
}

TEST_CASE("a closure binds every service, metric and vehicle, unless the request says traffic=false") {
    for (const Town& town : {with_file("w3,0"), Town{with_stored("w3,0")}}) {
        for (const char* vehicle : {"driving", "truck"})
            CHECK(town.route("s", "t", "", vehicle).nodes == "sacdbt");
        CHECK(town.route("s", "t", "traffic=false").nodes == "sambt");
        CHECK(cell_of(town, "") == town.route("s", "t").duration);
        CHECK(cell_of(town, "traffic=false") == Town{bridges()}.route("s", "t").duration);
        CHECK(town.nodes_of(
                  town.get("/trip/v1/driving/{st}?geometries=geojson&overview=full").json()["trips"][0]) ==
              "sacdbtbdcas");
        CHECK(town.get("/nearest/v1/driving/{m}").json()["waypoints"][0]["name"] == "New Bridge");
        CHECK(town.get("/isochrone/v1/driving/{a}?minutes=2").body !=
              town.get("/isochrone/v1/driving/{a}?minutes=2&traffic=false").body);
    }
    CHECK(with_file("w3,0").route("s", "t", "metric=shortest", "truck").nodes == "sacdbt");
}

TEST_CASE("a dated row holds at the local time when the vehicle gets there, live or stored") {
    for (const Town& town :
         {with_dated(night_works), Town{with_stored(std::string{dated_header}.append(night_works))}}) {
        CHECK(town.route("s", "t").nodes == "sambt");
        for (const auto& [time, nodes] : std::initializer_list<std::pair<std::string, std::string>>{
                 {"depart_at=2031-03-01T21:40", "sambt"},
                 {"depart_at=2031-03-01T21:55", "sacdbt"},
                 {"depart_at=2031-03-01T20:55Z", "sacdbt"},
                 {"depart_at=2031-03-02T01:00", "sacdbt"},
                 {"depart_at=2031-03-02T04:55", "sambt"},
                 {"depart_at=2031-06-01T01:00", "sambt"}}) {
            const std::string& asked = time;
            CHECK_MESSAGE(town.route("s", "t", time).nodes == nodes, asked);
            CHECK_MESSAGE(cell_of(town, time) == town.route("s", "t", time).duration, asked);
        }
        CHECK(town.route("t", "s", "arrive_by=2031-03-01T22:05").nodes == "tbmas");
        CHECK(town.route("t", "s", "arrive_by=2031-03-02T05:05").nodes == "tbdcas");
        CHECK(town.route("s", "t", "depart_at=2031-03-02T01:00&traffic=false").nodes == "sambt");
    }
}

TEST_CASE("with no time in the request, the vehicle leaves now") {
    const auto closed_between = [](double from, double until) {
        return with_dated(fmt::format("3,0,{},{}\n", in_minutes(from), in_minutes(until)));
    };
    CHECK(closed_between(-60, 600).route("s", "t").nodes == "sacdbt");
    CHECK(closed_between(-60, -1).route("s", "t").nodes == "sambt");
    CHECK(closed_between(-60, 8).route("s", "t").nodes == "sambt");
    const Town soon = closed_between(8, 60);
    CHECK(soon.route("s", "t").nodes == "sacdbt");
    CHECK(soon.route("t", "s").nodes == "tbmas");
    CHECK(cell_of(soon, "") == soon.route("s", "t").duration);
    CHECK_FALSE(soon.get("/route/v1/driving/{st}").json()["routes"][0].contains("departure"));
}

TEST_CASE("a trip that is slower than expected still finds a road open again") {
    const Town town = with_dated(fmt::format("1,2,,\n2,0,{},{}\n", in_minutes(-5), in_minutes(100)));
    CHECK(town.route("s", "t").nodes == "sambt");
    CHECK(cell_of(town, "") == town.route("s", "t").duration);
    CHECK(town.get("/trip/v1/driving/{st}?steps=true").json()["trips"][0]["duration"] > 4 * 3600);
}

TEST_CASE("a dated speed does not clear a jam") {
    const double jammed = with_file("w1,5").route("s", "a").duration;
    for (const double minutes : {10, 6000})
        CHECK(with_dated(fmt::format("1,5,,\n1,25,{},{}\n", in_minutes(-5), in_minutes(minutes)))
                  .route("s", "a")
                  .duration == jammed);
}

TEST_CASE("a stop moves off a road that is closed when the vehicle comes") {
    const Town town = with_dated(night_works);
    for (const std::string time : {"2031-03-01T21:55", "2031-03-02T01:00"}) {
        CHECK(town.get("/route/v1/driving/{sm}?depart_at=" + time).json()["waypoints"][1]["name"] ==
              "New Bridge");
        CHECK(town.get("/table/v1/driving/{sm}?depart_at=" + time).json()["durations"][0][1].is_number());
    }
}

TEST_CASE("a dated speed slows a road only then, and a date alone means the whole day") {
    const Town town = with_dated("1,10,2031-03-01,2031-03-01\n");
    const double usual = town.route("s", "a").duration;
    CHECK(town.route("s", "a", "depart_at=2031-03-01T23:00").duration ==
          doctest::Approx(4400 * 3.6 / 10).epsilon(0.01));
    // The row ends after ten minutes, and the rest of the road is driven at the usual speed.
    CHECK(town.route("s", "a", "depart_at=2031-03-01T23:50").duration ==
          doctest::Approx(600 + usual * (1 - 600 / (4400 * 3.6 / 10))).epsilon(0.01));
    CHECK(town.route("s", "a", "depart_at=2031-03-01T00:10").duration > 2 * usual);
    CHECK(town.route("s", "a", "depart_at=2031-03-02T00:10").duration == usual);
}

TEST_CASE("live speeds fade for a later departure, and closures do not") {
    const Town town = with_file("w1,10\nw3,0");
    const auto leaving_in = [&](double minutes) {
        const std::string time = "depart_at=" + in_minutes(minutes);
        const Drive drive = town.route("s", "t", time);
        CHECK(drive.nodes == "sacdbt");
        CHECK(cell_of(town, time) == doctest::Approx(drive.duration).epsilon(0.01));
        return drive.duration;
    };
    const double jammed = town.route("s", "t").duration;
    const double free = with_file("w3,0").route("s", "t").duration;
    REQUIRE(jammed > free + 900);
    CHECK(leaving_in(5) == jammed);
    // The middle of the trip is half way through the fading.
    CHECK(leaving_in(82) == doctest::Approx((jammed + free) / 2).epsilon(0.02));
    CHECK(leaving_in(125) == free);
    CHECK(leaving_in(-300) == free);
}

TEST_CASE("matching goes by the trace's own times") {
    const auto matched = [](const Town& town, std::int64_t start) {
        const auto reply =
            town
                .get(fmt::format(
                    "/match/v1/driving/{{a1m2b}}?geometries=geojson&overview=full&timestamps={};{};{};{};{}",
                    start, start + 50, start + 100, start + 150, start + 200))
                .json();
        return reply.contains("warnings") ? reply["warnings"][0]["code"].template get<std::string>()
                                          : town.nodes_of(reply["matchings"][0]);
    };
    const std::int64_t now = present_time().time_since_epoch().count() / 1000;
    const Town dated = with_dated(fmt::format("3,0,{},{}\n", in_minutes(-3000), in_minutes(-2000)));
    CHECK(matched(dated, now - 2500 * 60) == "Violation");
    // The closure ends, or begins, while the vehicle is on the road.
    CHECK(matched(dated, now - 2000 * 60 - 130) == "Violation");
    CHECK(matched(dated, now - 3000 * 60 - 70) == "Violation");
    CHECK(matched(dated, now - 3500 * 60) == "amb");
    CHECK(matched(dated, now - 300) == "amb");
    for (const Town& town : {with_file("w3,0"), Town{with_stored("w3,0")}}) {
        CHECK(matched(town, now - 300) == "Violation");
        CHECK(matched(town, 0) == "Violation");
        CHECK(matched(town, now - 1800) == "amb");
    }
}

TEST_CASE("a route that only a closure blocks names it") {
    for (const Town& town : {with_file("w3,0\nw4,0"), Town{with_stored("w3,0\nw4,0")}}) {
        CHECK(town.get("/route/v1/driving/{st}")
                  .is_refusal("NoRoute", "Old Bridge (way 3) is closed by the traffic file"));
        CHECK(town.route("s", "t").blocked_by == "traffic");
        CHECK(town.get("/trip/v1/driving/{st}").is_refusal("NoTrips", "(way 3) is closed"));
    }
    for (const std::string time : {"2031-03-01T21:55", "2031-03-02T01:00"})
        CHECK(
            with_dated(night_works)
                .get("/route/v1/driving/{st}?avoid=toll&depart_at=" + time)
                .is_refusal("NoRoute", "closed until 2031-03-02T05:00:00+01:00 by the traffic file 'works'"));
    const BuiltMap toll = Sketch{"a-b-c-d"}.way("ab").way("bc", {{"toll", "yes"}}).way("cd").build();
    CHECK(with_file("w2,0", toll).route("a", "d", "avoid=toll").blocked_by == "toll,traffic");
    CHECK(with_file("w2,9", toll).route("a", "d", "avoid=toll").blocked_by == "toll");
}

TEST_CASE("annotations name the file that set each segment's speed") {
    const TemporaryFolder folder;
    const Town town{
        {with_stored("w1,25")},
        {},
        SpeedFiles{{folder.write("feed.csv", "109,98,5\nw4,3"), folder.write("more.csv", "w2,50")}}};
    const auto annotation = town.get("/route/v1/driving/{st}?avoid=toll&annotations=datasources,congestion")
                                .json()["routes"][0]["legs"][0]["annotation"];
    CHECK(annotation["datasources"].dump() == "[1,0,2,3]");
    CHECK(annotation["metadata"]["datasource_names"].dump() == R"(["profile","stored","feed","more"])");
    CHECK(annotation["congestion"].dump() == R"(["low","unknown","severe","low"])");
}

TEST_CASE("no file opens what another has closed, and within a file the last row counts") {
    const TemporaryFolder folder;
    CHECK(Town{{bridges()}, {}, SpeedFiles{{folder.write("a.csv", "w3,0"), folder.write("b.csv", "w3,90")}}}
              .route("s", "t")
              .nodes == "sacdbt");
    CHECK(with_file("w3,90", with_stored("w3,0")).route("s", "t").nodes == "sacdbt");
    CHECK(with_file("w3,0\nw3,90").route("s", "t").nodes == "sambt");
    CHECK(with_file("w3,90\nw3,0").route("s", "t").nodes == "sacdbt");
    const Town half_open = with_file("w3,0\n97,109,90");
    CHECK(half_open.route("s", "m").nodes == "sam");
    CHECK(half_open.route("s", "t").nodes == "sacdbt");
}

TEST_CASE("traffic lifts no vehicle over its own limit") {
    const auto speed_of = [](const SketchTags& tags, const char* vehicle, const char* profile = "car") {
        const Drive drive =
            with_file("w1,200", Sketch{"a---------b"}.way("ab", tags).profile(profile).build())
                .route("a", "b", "", vehicle);
        return std::round(3.6 * drive.distance / drive.duration);
    };
    const SketchTags limited{{"highway", "primary"}, {"maxspeed", "100"}, {"maxspeed:hgv", "60"}};
    CHECK(speed_of(limited, "driving") == 130);
    CHECK(speed_of(limited, "truck") == 60);
    CHECK(speed_of(limited, "truck", "truck") == 60);
    CHECK(speed_of({{"highway", "motorway"}}, "truck") == 85);
    CHECK(speed_of({{"highway", "primary"}}, "bicycle", "bicycle") == 20);
}

TEST_CASE("a tile shows closed and slow roads at the request's time") {
    const std::string tile = "/tile/v1/driving/tile(134,87,8).mvt?layers=traffic";
    const std::string body = with_file("w3,0\nw1,5\nw2,90").get(tile).body;
    for (const char* word : {"Old Bridge", "closed", "West Street", "severe", "works"})
        CHECK_MESSAGE(body.find(word) != body.npos, word);
    CHECK(body.find("East Street") == body.npos);
    const Town dated = with_dated(night_works);
    CHECK(dated.get(tile).body.empty());
    CHECK(dated.get(tile + "&depart_at=2031-03-01T22:10").body.find("closed") != body.npos);
}

}  // namespace
}  // namespace sidestep
