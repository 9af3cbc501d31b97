#include <doctest/doctest.h>

#include <nlohmann/json.hpp>

#include "contractor/contract_dataset.hpp"
#include "tests/support/town.hpp"

// Metrics and times of travel, on every service. 2027-03-01 is a Monday.

namespace sidestep {
namespace {

/// In Germany. The way round takes 10 minutes more than the 5 of `ab`, and `sa` takes 14.
Sketch short_cut(const SketchTags& tags) {
    Sketch sketch{R"(
        s-----a1b-t
              | |
              x-y)"};
    return sketch.origin(8.5, 49.5).step(1000).way("sa").way("bt").way("ab", tags).way("axyb");
}

const Town& night_ban() {
    static const Town town = short_cut({{"hgv:conditional", "no @ (22:00-06:00)"}}).build(Stage::with_core);
    return town;
}

const std::string noon = "depart_at=2027-03-01T12:00";
const std::string night = "depart_at=2027-03-01T23:00";

TEST_CASE("a ban counts at the local time when the vehicle gets there") {
    const auto way = [](const std::string& options) {
        return night_ban().route("s", "t", options, "truck").nodes;
    };
    CHECK(way("") == "saxybt");
    CHECK(way(noon) == "sabt");
    CHECK(way(noon + "&avoid=part_time_ban") == "saxybt");
    CHECK(way(night + "&allow=part_time_ban") == "sabt");
    CHECK(way("depart_at=2027-03-01T21:00") == "sabt");
    CHECK(way("depart_at=2027-03-01T21:55") == "saxybt");
    CHECK(way("depart_at=2027-03-01T05:55") == "sabt");
    CHECK(way("depart_at=2027-03-01T21:00Z") == "saxybt");
    CHECK(way("depart_at=2027-07-01T20:00Z") == "saxybt");
    CHECK(way("arrive_by=2027-03-01T22:00") == "sabt");
    CHECK(way("arrive_by=2027-03-01T06:02") == "saxybt");
    CHECK(night_ban().route("s", "t", night).nodes == "sabt");
}

TEST_CASE("each leg has its own time") {
    const auto way = [](const char* options) { return night_ban().route("as", "t", options, "truck").nodes; };
    CHECK(way("depart_at=2027-03-01T21:38&continue_straight=false") == "asaxybt");
    CHECK(way("depart_at=2027-03-01T05:38&continue_straight=false") == "asabt");
    CHECK(night_ban().route("ta", "s", "arrive_by=2027-03-01T06:10", "truck").nodes == "tbyxas");
    CHECK(night_ban().route("ta", "s", "arrive_by=2027-03-01T22:10", "truck").nodes == "tbas");
}

TEST_CASE("one-ways, size limits, speed limits and gates follow the clock") {
    const auto ways = [](const Town& town) {
        return town.route("t", "s", noon, "truck").nodes + ' ' + town.route("t", "s", night, "truck").nodes;
    };
    for (const SketchTags& tags : {SketchTags{{"oneway:conditional", "yes @ (22:00-06:00)"}},
                                   {{"maxweight:conditional", "7.5 @ (22:00-06:00)"}},
                                   {{"access", "no"}, {"access:conditional", "yes @ (06:00-22:00)"}},
                                   {{"maxspeed:conditional", "5 @ (22:00-06:00)"}}})
        CHECK_MESSAGE(ways(short_cut(tags).build()) == "tbas tbyxas", tags.back().first);
    CHECK(ways(short_cut({{"hgv:conditional", "no @ (when flooded)"}}).build()) == "tbyxas tbyxas");
    const Town gated =
        short_cut({}).node("b", {{"barrier", "gate"}, {"access:conditional", "no @ (22:00-06:00)"}}).build();
    CHECK(gated.route("s", "t", noon).nodes == "sabt");
    CHECK(gated.route("s", "t", night).blocked_by == "depart_at");
}

TEST_CASE("a route reports its times by the clocks of its ends") {
    const Town town =
        Sketch{"a-b"}.origin(-7.2, 38.88).step(15'000).way("ab", {{"highway", "primary"}}).build();
    const auto times = [&](const std::string& options) {
        const auto route = town.get("/route/v1/driving/{ab}?" + options).json()["routes"][0];
        return route.value("departure", "-") + ' ' + route.value("arrival", "-");
    };
    CHECK(times("") == "- -");
    CHECK(times("depart_at=2027-03-01T08:00").starts_with("2027-03-01T08:00:00+00:00 2027-03-01T09:2"));
    CHECK(times("arrive_by=2027-03-01T08:00").ends_with("+00:00 2027-03-01T08:00:00+01:00"));
    CHECK(times("depart_at=2027-03-28T00:50").find(" 2027-03-28T03:1") != std::string::npos);
    CHECK(times("depart_at=now") > "2025");
    CHECK(town.get("/route/v1/driving/{ab}?depart_at=8am").is_refusal("InvalidValue", "2027-03-01T08:30"));
    CHECK(town.get("/route/v1/driving/{ab}?depart_at=now&arrive_by=now")
              .is_refusal("InvalidOptions", "not both"));
}

TEST_CASE("steps and annotations add up to a duration that the time changed") {
    const Town town = short_cut({{"maxspeed:conditional", "15 @ (22:00-06:00)"}}).build();
    const std::string request = "/route/v1/driving/{s1t}?waypoints=0;2&steps=true&annotations=duration&";
    const auto leg = town.get(request + night).json()["routes"][0]["legs"][0];
    double of_steps = 0;
    double of_segments = 0;
    for (const auto& step : leg["steps"]) of_steps += step["duration"].get<double>();
    for (const double seconds : leg["annotation"]["duration"]) of_segments += seconds;
    CHECK(leg["duration"] > town.route("s", "t", noon).duration + 100);
    CHECK(of_steps == doctest::Approx(leg["duration"].get<double>()).epsilon(0.001));
    CHECK(of_segments == doctest::Approx(of_steps).epsilon(0.01));
}

TEST_CASE("every service follows the clock") {
    const auto ask = [](const std::string& request, const std::string& time) {
        return night_ban().get(request + time).json();
    };
    for (const std::string& time : {noon, night, std::string{"depart_at=2027-03-01T21:55"}}) {
        CAPTURE(time);
        const double seconds = night_ban().route("s", "t", time, "truck").duration;
        CHECK(ask("/table/v1/truck/{st}?", time)["durations"][0][1] == seconds);
        CHECK(ask("/compare/v1/truck/{st}?", time)["routes"][0]["duration"] == seconds);
        CHECK(ask("/trip/v1/truck/{st}?roundtrip=false&source=first&", time)["trips"][0]["duration"] ==
              seconds);
    }
    CHECK(ask("/nearest/v1/truck/{1}?", noon)["waypoints"][0]["distance"] < 1);
    CHECK(ask("/nearest/v1/truck/{1}?", night)["waypoints"][0]["distance"] > 500);
    CHECK_FALSE(ask("/match/v1/truck/{a1b}?", noon).contains("warnings"));
    CHECK(ask("/match/v1/truck/{a1b}?", night)["warnings"][0]["code"] == "Violation");
    const auto east_end = [&](const std::string& time) {
        double lon = 0;
        const auto area =
            ask("/isochrone/v1/truck/{s}?minutes=22&", time)["features"][0]["geometry"]["coordinates"]
                .flatten();
        for (const auto& [path, number] : area.items())
            if (path.ends_with("/0")) lon = std::max(lon, number.get<double>());
        return lon;
    };
    CHECK(east_end(noon) > east_end(night) + 0.005);
    CHECK(ask("/table/v1/truck/{st}?", "arrive_by=now")["code"] == "InvalidOptions");
    CHECK(ask("/isochrone/v1/truck/{s}?minutes=1&reverse=true&", noon)["code"] == "InvalidOptions");
}

TEST_CASE("only a stop whose road is closed when it is served moves off it") {
    const auto moved = [](const std::string& request) {
        std::string marks;
        const auto reply = night_ban().get(request + "depart_at=2027-03-01T21:52").json();
        for (const auto& waypoint : reply.value("waypoints", reply.value("destinations", nlohmann::json{})))
            marks += waypoint["distance"] > 1 ? 'm' : '.';
        return marks;
    };
    CHECK(moved("/route/v1/truck/{1s1}?") == "..m");
    CHECK(moved("/route/v1/truck/{a1}?") == "..");
    CHECK(moved("/table/v1/truck/{s1}?sources=0&") == ".m");
}

TEST_CASE("a route that only the time blocks says so") {
    const Town town = Sketch{"s---------a-b---------t"}
                          .origin(8.5, 49.5)
                          .step(500)
                          .way("sa")
                          .way("bt")
                          .way("ab", {{"hgv:conditional", "no @ (22:00-06:00)"}, {"toll", "yes"}})
                          .build();
    CHECK(town.route("s", "t", noon, "truck").nodes == "sabt");
    CHECK(town.route("s", "t", night, "truck").blocked_by == "depart_at");
    CHECK(town.route("s", "t", noon + "&avoid=toll").blocked_by == "toll");
}

TEST_CASE("each vehicle has its metric, and the shortest keeps true durations") {
    const Sketch sketch = Sketch{R"(a-------b
                                    c-------d)"}
                              .step(500)
                              .way("ab")
                              .way("acdb", {{"highway", "motorway"}, {"oneway", "no"}, {"maxspeed", "130"}});
    const Town town = sketch.build();
    CHECK(town.route("c", "d", "", "truck").duration > 1.15 * town.route("c", "d").duration);
    CHECK(town.route("c", "d", "metric=car", "truck").duration == town.route("c", "d").duration);
    CHECK(town.route("a", "b", "metric=fastest").nodes == "acdb");
    CHECK(town.route("a", "b", "metric=shortest").nodes == "ab");
    for (const std::string vehicle : {"driving", "truck"}) {
        CHECK(town.route("c", "d", "metric=shortest", vehicle).duration ==
              town.route("c", "d", "", vehicle).duration);
        const auto table =
            town.get("/table/v1/" + vehicle + "/{cd}?metric=shortest&annotations=duration,distance").json();
        CHECK(table["durations"][0][1] == town.route("c", "d", "", vehicle).duration);
        CHECK(table["distances"][0][1] == town.route("c", "d").distance);
    }
    const auto route = town.get("/route/v1/driving/{ab}?metric=shortest").json()["routes"][0];
    CHECK(route["weight_name"] == "distance");
    CHECK(route["weight"] == route["distance"]);
    CHECK(town.get("/route/v1/driving/{ab}?metric=scenic")
              .is_refusal("InvalidValue", "fastest, car, heavy, shortest"));

    BuiltMap map = sketch.build(Stage::extracted);
    contract_dataset(DatasetWriter{map.dataset.folder()}, map.dataset, {.metrics = {0}});
    map.dataset = Dataset::open(map.dataset.folder());
    const Town cars_only{map};
    CHECK(cars_only.get("/route/v1/truck/{ab}").json()["warnings"][0]["code"] == "MetricNotPrepared");
    CHECK(cars_only.get("/route/v1/driving/{ab}?metric=shortest").is_refusal("InvalidValue", "--metrics"));
    CHECK(cars_only.get("/info").json()["datasets"][0]["metrics"].dump() == R"(["car"])");
}

}  // namespace
}  // namespace sidestep
