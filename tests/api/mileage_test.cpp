#include <doctest/doctest.h>
#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include <cmath>

#include "tests/support/town.hpp"

namespace sidestep {
namespace {

/// Monday 1 March 2027, 09:00 UTC, which is the local time of `road_with_detour`.
constexpr std::int64_t monday_at_nine = 1'803'891'600;

/// A point of a trace, and its seconds since the first.
struct TimedPlace {
    Coordinate place;
    double seconds;
};

/// Exact points, about `metres` apart, on the straight lines through some marks.
std::vector<TimedPlace> driven_through(const Town& town, std::string_view marks, double metres,
                                       double speed = 8) {
    std::vector<TimedPlace> trace{{town.map()[marks[0]], 0}};
    for (std::size_t at = 1; at < marks.size(); ++at) {
        const TimedPlace from = trace.back();
        const Coordinate to = town.map()[marks[at]];
        const double length = metres_between(from.place, to);
        const long count = std::max(1L, std::lround(length / metres));
        for (long step = 1; step <= count; ++step) {
            const double share = 1.0 * step / count;
            trace.push_back({interpolate(from.place, to, share), from.seconds + share * length / speed});
        }
    }
    return trace;
}

/// What a reply says of mileage.
struct Mileage {
    nlohmann::json reply;
    std::vector<double> lengths;
    /// The codes of the warnings, and their messages.
    std::string codes;
    std::string messages;

    bool is_whole(double metres) const { return lengths.size() == 1 && std::abs(lengths[0] - metres) < 12; }
    bool says(std::string_view words) const { return messages.find(words) != std::string::npos; }
    double confidence() const { return reply["matchings"][0]["confidence"]; }
};

/// With no `start`, the request has no timestamps.
Mileage mileage_of(const Town& town, const std::vector<TimedPlace>& trace, std::optional<std::int64_t> start,
                   std::string_view vehicle = "driving", std::string_view options = "") {
    std::string places;
    std::string times;
    for (const auto& [place, seconds] : trace) {
        places += fmt::format(";{:.7f},{:.7f}", place.lon(), place.lat());
        times += fmt::format(";{}", start.value_or(0) + std::lround(seconds));
    }
    Mileage mileage{town.get(fmt::format("/match/v1/{}/{}?timestamps={}&{}", vehicle, places.substr(1),
                                         start ? times.substr(1) : "", options))
                        .json()};
    for (const auto& matching : mileage.reply.value("matchings", nlohmann::json::array()))
        mileage.lengths.push_back(matching["distance"]);
    for (const auto& warning : mileage.reply.value("warnings", nlohmann::json::array())) {
        mileage.codes += warning["code"].get<std::string>();
        mileage.messages += warning["message"].get<std::string>();
    }
    return mileage;
}

/// Calls `check(metres, start)` for dense and sparse traces, with timestamps and without.
void for_samplings(auto&& check) {
    for (const double metres : {10, 40, 100})
        for (const auto start : {std::optional{monday_at_nine}, std::optional<std::int64_t>{}}) {
            CAPTURE(metres);
            CAPTURE(start.has_value());
            check(metres, start);
        }
}

/// From `s` to `t` is 800 m over the road `ab`, and 1,200 m round it.
Town road_with_detour(SketchTags tags) {
    tags.emplace_back("name", "Short Cut");
    return Sketch{R"(
        s a   b t

          x   y)"}
        .origin(-0.5, 7)
        .way("sa")
        .way("ab", tags)
        .way("bt")
        .way("axyb")
        .build();
}

TEST_CASE("a matching follows the trace where the map forbids it, and says so") {
    struct Case {
        SketchTags tags;
        const char* words;
    };
    for (const Case& one : {Case{{{"oneway", "-1"}}, "against the one-way of Short Cut"},
                            {{{"oneway", "-1"}, {"oneway:bus", "no"}}, "against the one-way"},
                            {{{"hgv", "no"}}, "closed to it (no_trucks)"},
                            {{{"maxweight", "7.5"}}, "size or load"}}) {
        const Town town = road_with_detour(one.tags);
        for_samplings([&](double metres, std::optional<std::int64_t> start) {
            const Mileage mileage = mileage_of(town, driven_through(town, "st", metres), start, "truck");
            CHECK(mileage.is_whole(800));
            CHECK(mileage.codes == "Violation");
            CHECK(mileage.says(one.words));
        });
        CHECK(mileage_of(town, driven_through(town, "saxybt", 40), monday_at_nine, "truck").codes.empty());
    }
}

TEST_CASE("a leg against a one-way has steps and annotations that add up") {
    const Town town = road_with_detour({{"oneway", "-1"}});
    const auto leg = mileage_of(town, driven_through(town, "st", 40), monday_at_nine, "driving",
                                "steps=true&annotations=true&waypoints=0;20")
                         .reply["matchings"][0]["legs"][0];
    for (const std::string member : {"distance", "duration"}) {
        double of_steps = 0;
        double of_segments = 0;
        for (const auto& step : leg["steps"]) of_steps += step[member].get<double>();
        for (const double value : leg["annotation"][member]) of_segments += value;
        CHECK(of_steps == doctest::Approx(leg[member].get<double>()).epsilon(0.01));
        CHECK(of_segments == doctest::Approx(of_steps).epsilon(0.05));
    }
    CHECK(leg["duration"] == doctest::Approx(town.route("t", "s").duration).epsilon(0.05));
}

TEST_CASE("a banned turn gains no lap round the block") {
    Sketch block{R"(
          e-f
        a-b-c
          |
          d)"};
    block.step(50).way("ab").way("bc").way("bd").way("cfeb");
    const Town town = block.restriction("no_right_turn", "ab", "b", "bd").build();
    for_samplings([&](double metres, std::optional<std::int64_t> start) {
        const Mileage mileage = mileage_of(town, driven_through(town, "abd", metres / 2), start);
        CHECK(mileage.is_whole(200));
        CHECK(mileage.says("turn ban"));
    });
    CHECK(mileage_of(town, driven_through(town, "abcfebd", 20), monday_at_nine).codes.empty());
}

TEST_CASE("a trace is split where the map has no road, or the request avoids it") {
    for (const auto& one :
         {std::pair{SketchTags{{"highway", "footway"}}, ""}, {{{"toll", "yes"}}, "avoid=toll"}}) {
        const Town town = road_with_detour(one.first);
        for_samplings([&](double metres, std::optional<std::int64_t> start) {
            const Mileage mileage =
                mileage_of(town, driven_through(town, "st", metres), start, "driving", one.second);
            REQUIRE(mileage.lengths.size() == 2);
            CHECK(mileage.lengths[0] + mileage.lengths[1] == doctest::Approx(400).epsilon(0.03));
            CHECK(mileage.codes == "TraceGap");
            CHECK(mileage.reply["warnings"][0]["distance"] == doctest::Approx(400).epsilon(0.06));
        });
    }
}

TEST_CASE("no leg is faster than the trace bears out") {
    const Town town =
        Sketch{"a---b---c-d"}.step(1000).way("abcd", {{"highway", "trunk"}, {"maxspeed", "130"}}).build();
    CHECK(mileage_of(town, driven_through(town, "ab", 500, 50), 0).is_whole(4000));

    std::vector<TimedPlace> trace = driven_through(town, "ab", 200, 20);
    for (const TimedPlace& point : driven_through(town, "cd", 200, 20))
        trace.push_back({point.place, point.seconds + 210});
    trace.resize(25);
    trace.erase(trace.begin(), trace.begin() + 17);
    const Mileage jump = mileage_of(town, trace, 0);
    CHECK(jump.lengths.size() == 2);
    CHECK(jump.says("4000 m from coordinate 3 to 4: the trace jumps"));

    // A clock that counts whole minutes.
    trace = driven_through(town, "ab", 200, 20);
    for (TimedPlace& point : trace) point.seconds = 60 * std::floor(point.seconds / 60);
    CHECK(mileage_of(town, trace, 0, "driving", "gaps=ignore").is_whole(4000));

    // In a tunnel, the receiver repeats its last position.
    trace = driven_through(town, "ab", 200, 20);
    for (std::size_t at = 5; at < 15; ++at) trace[at].place = trace[4].place;
    CHECK(mileage_of(town, trace, 0).is_whole(4000));

    trace = driven_through(town, "ab", 100, 20);
    trace[10].place = trace[11].place = town.map()['d'];
    CHECK(mileage_of(town, trace, 0).is_whole(4000));
    CHECK(mileage_of(town, trace, std::nullopt).is_whole(4000));
}

TEST_CASE("timestamps decide timed rules, point by point") {
    const Town town =
        road_with_detour({{"highway", "pedestrian"}, {"motor_vehicle:conditional", "yes @ (06:00-11:00)"}});
    const auto there = driven_through(town, "st", 40);
    const std::int64_t eleven = monday_at_nine + 7200;
    CHECK(mileage_of(town, there, monday_at_nine).is_whole(800));
    CHECK(mileage_of(town, there, monday_at_nine).codes.empty());
    CHECK(mileage_of(town, there, 0).says("no timestamps give the date"));
    CHECK(mileage_of(town, there, eleven).says("at a time when that is forbidden"));
    CHECK(mileage_of(town, there, 0, "driving", "depart_at=2027-03-01T09:00").codes.empty());
    CHECK(mileage_of(town, there, 0, "driving", "arrive_by=2027-03-01T12:00").codes == "Violation");
    const auto slowly = driven_through(town, "st", 40, 1);
    CHECK(mileage_of(town, slowly, 0, "driving", "depart_at=2027-03-01T09:00")
              .reply["matchings"][0]["arrival"] ==
          fmt::format("2027-03-01T09:13:{}+00:00", std::lround(slowly.back().seconds) % 60));

    const Mileage both_ways = mileage_of(town, driven_through(town, "sts", 40), eleven - 100);
    CHECK(both_ways.is_whole(1600));
    CHECK(both_ways.codes == "Violation");
    CHECK(both_ways.reply["warnings"][0]["coordinate"] > 20);

    // Between two far points, the time decides which way the vehicle took.
    const Town banned = road_with_detour({{"motor_vehicle:conditional", "no @ (11:00-18:00)"}});
    const auto ends = driven_through(banned, "st", 800, 4);
    CHECK(mileage_of(banned, ends, monday_at_nine).is_whole(800));
    CHECK(mileage_of(banned, ends, eleven).is_whole(1200));
}

TEST_CASE("slow traffic stays on the street below a viaduct") {
    const std::string line(400, '-');
    Sketch streets{
        fmt::format("p{0}q\n1{0}2\na{0}b\n{1}{2}c", line, std::string(40, '\n'), std::string(401, ' '))};
    streets.step(3).way("abc").way("pq", {{"highway", "motorway"}, {"bridge", "yes"}});
    const Town town = streets.build();
    for_samplings([&](double metres, std::optional<std::int64_t> start) {
        // The trace lies on the viaduct, but turns where only the street does.
        CHECK(mileage_of(town, driven_through(town, "pqc", metres / 2), start).is_whole(1326));
    });
    const Town with_ramps = streets.way("ap").way("qb").build();
    const auto labels = mileage_of(with_ramps, driven_through(with_ramps, "abc", 12), monday_at_nine)
                            .reply["matchings"][0]["labels"];
    CHECK_FALSE(labels.contains("motorway"));
}

TEST_CASE("confidence is high on the only road there is, and low between two") {
    const Town hill = Sketch{R"(
         b d f h j l n p




        a c e g i k m o q)"}
                          .way("abcdefghijklmnopq")
                          .build();
    for (const auto start : {std::optional{monday_at_nine}, std::optional<std::int64_t>{}})
        CHECK(mileage_of(hill, driven_through(hill, "aeimq", 1000, 1.5), start).confidence() > 0.95);

    const Town twins = Sketch{R"(
            b-----------------------------------------------------------c
        s-a 1                                                           2 d-t
            e-----------------------------------------------------------f)"}
                           .step(5)
                           .way("sa")
                           .way("abcd")
                           .way("aefd")
                           .way("dt")
                           .build();
    for_samplings([&](double metres, std::optional<std::int64_t> start) {
        CHECK(mileage_of(twins, driven_through(twins, "st", metres), start).confidence() < 0.5);
        CHECK(mileage_of(twins, driven_through(twins, "12", metres), start).confidence() < 0.5);
    });
    CHECK(mileage_of(twins, driven_through(twins, "st", 1000), std::nullopt).confidence() < 0.5);
    CHECK(mileage_of(twins, driven_through(twins, "sabcdt", 10), monday_at_nine).confidence() > 0.9);
}

}  // namespace
}  // namespace sidestep
