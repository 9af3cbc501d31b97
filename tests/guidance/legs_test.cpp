#include <doctest/doctest.h>

#include <fmt/format.h>
#include <algorithm>
#include <nlohmann/json.hpp>

#include "router/guidance/directions.hpp"
#include "router/search/route/route.hpp"
#include "router/search/snap/resnap.hpp"
#include "tests/guidance/told.hpp"
#include "tests/support/random_streets.hpp"

namespace sidestep {
namespace {

Town blocks() {
    return Sketch{R"(
          1
        a---b---c
        |   |   | 2
        d---e-3-f
            g)"}
        .step(20)
        .way("abc", road("primary", "High"))
        .way("def", road("residential", "Mill", {{"toll", "yes"}}))
        .way("ad", one_way("residential"))
        .way("beg", road("residential", "Hill"))
        .way("cf", road("residential", "", {{"ref", "B 7"}}))
        .node("e", {{"highway", "traffic_signals"}})
        .build();
}

void check_step(const Directions& directions, const Step& step) {
    const auto line = directions.line_of(step);
    REQUIRE(line.size() >= 2);
    CHECK(line.front() == step.maneuver.location);
    double metres = 0;
    for (std::size_t at = 1; at < line.size(); ++at) metres += metres_between(line[at - 1], line[at]);
    CHECK(std::abs(metres - to_metres(step.cost.length)) < 0.1);

    REQUIRE(step.intersection_count > 0);
    CHECK(directions.intersections_of(step).front().location == step.maneuver.location);
    for (const Intersection& intersection : directions.intersections_of(step)) {
        const auto arms = directions.arms_of(intersection);
        CHECK(std::ranges::is_sorted(arms, {}, &Arm::bearing));
        if (intersection.out != Intersection::no_arm) CHECK(arms[intersection.out].entry);
    }
}

void check_leg(const Directions& directions, const Path& path) {
    Cost total;
    for (const Step& step : directions.steps) {
        check_step(directions, step);
        total = total + step.cost;
        if (&step != &directions.steps.back() && path.cost.length > 0) CHECK(step.cost.length > 0);
    }
    CHECK(total == path.cost);
    CHECK(directions.steps.back().cost == Cost{});
}

}  // namespace

TEST_CASE("steps add up to their leg, and none is empty, through any three places") {
    const Town town = blocks();
    const Query query{town.engine(), Rules{town.engine().catalog(), 0}};
    std::vector<Waypoint> places;
    for (const auto& mark : town.map().marks)
        places.push_back(snap(query.graph(), query.rules, {mark.second}).value());
    for (const Waypoint& first : places)
        for (const Waypoint& second : places)
            for (const Waypoint& third : places) {
                std::array stops{first, second, third};
                const Route route = find_route(query, stops, true).value();
                for (std::size_t leg = 0; leg < route.size(); ++leg)
                    check_leg(find_directions(query, {&route[leg], 1}, {&stops[leg], 2}), route[leg]);
            }
}

TEST_CASE("an intersection has the true bearing of each road, far from the equator too") {
    const Town town = Sketch{R"(
          a  b c
        d       e
             o  f
        g      h
           i j)"}
                          .origin(20, 70)
                          .way("aoh")
                          .way("boj")
                          .way("coi")
                          .way("dof")
                          .way("eog")
                          .build();
    std::vector<int> expected;
    for (const char end : std::string_view{"bcefhjigda"})
        expected.push_back(static_cast<int>(std::lround(bearing(town.map()['o'], town.map()[end]))) % 360);
    const auto reply = town.get("/route/v1/driving/{ae}?steps=true").json();
    const std::vector<int> bearings =
        reply["routes"][0]["legs"][0]["steps"][1]["intersections"][0]["bearings"];
    REQUIRE(bearings.size() == expected.size());
    for (std::size_t arm = 0; arm < bearings.size(); ++arm)
        CHECK(std::abs(bearings[arm] - expected[arm]) <= 1);
}

TEST_CASE("a turn at a waypoint is no step") {
    const auto reply = blocks().get("/route/v1/driving/{abg}?steps=true").json();
    const auto& legs = reply["routes"][0]["legs"];
    CHECK(legs[0]["steps"].size() == 2);
    CHECK(legs[0]["steps"][1]["name"] == "High");
    CHECK(legs[1]["steps"].size() == 2);
    CHECK(legs[1]["steps"][0]["name"] == "Hill");
    CHECK(legs[1]["steps"][0]["maneuver"]["bearing_after"] == 180);
}

TEST_CASE("a leg tells on which side its stops lie, and its main roads") {
    const auto reply = blocks().get("/route/v1/driving/{12}?steps=true").json();
    const auto& leg = reply["routes"][0]["legs"][0];
    CHECK(leg["steps"].front()["maneuver"]["modifier"] == "left");
    CHECK(leg["steps"].back()["maneuver"]["modifier"] == "left");
    CHECK(leg["summary"] == "High, B 7");
}

TEST_CASE("the line, the steps and every annotation line up, past silent waypoints and in a match") {
    using Json = nlohmann::json;
    std::array<std::size_t, 2> checked{};
    for (unsigned seed = 1; seed <= 3; ++seed) {
        const Town town = random_streets(seed).build();
        std::mt19937 random{seed};
        for (int round = 0; round < 40; ++round) {
            std::string stops;
            bool has_gap = false;
            for (int stop = 0; stop < 4; ++stop) {
                const double lat = random() % 40 * -0.000225;
                const double lon = 1 + random() % 60 * 0.000225;
                stops += fmt::format("{}{},{}", stop > 0 ? ";" : "", lon, lat);
                const Query query{town.engine(), {town.engine().catalog(), 0}};
                Placements placements{
                    snap(query.graph(), query.rules, {Coordinate::from_degrees(lon, lat)}).value(), Role::via,
                    max_extra_metres};
                has_gap |= placements.at(query, Placement::connected).gap.has_value();
            }
            // The line jumps a gap, which has no distance.
            if (has_gap) continue;
            const bool is_match = round % 2 == 0;
            const std::string target = fmt::format(
                "/{}/v1/driving/{}?waypoints={}&steps=true&geometries=geojson&overview={}"
                "&annotations=true,labels,ways,maxspeed,road_class{}",
                is_match ? "match" : "route", stops, round % 3 == 0 ? "0;1;3" : "0;3",
                round % 5 == 0 ? "by_legs" : "full", is_match ? "&radiuses=40;40;40;40" : "");
            const Answer answer = town.get(target);
            if (answer.status != 200) continue;
            CAPTURE(target);
            const Json route = answer.json()[is_match ? "matchings" : "routes"][0];
            std::size_t first_point = 0;
            for (const Json& leg : route["legs"]) {
                Json line = Json::array({leg["steps"][0]["geometry"]["coordinates"][0]});
                for (const Json& step : leg["steps"])
                    if (const Json& points = step["geometry"]["coordinates"];
                        step["maneuver"]["type"] != "arrive")
                        line.insert(line.end(), points.begin() + 1, points.end());
                const Json& overview = (route.contains("geometry") ? route : leg)["geometry"]["coordinates"];
                REQUIRE(overview.size() >= first_point + line.size());
                CHECK(Json(overview.begin() + first_point, overview.begin() + first_point + line.size()) ==
                      line);
                first_point += route.contains("geometry") ? line.size() - 1 : 0;
                for (const auto& column : leg["annotation"].items())
                    if (column.key() != "metadata")
                        REQUIRE(column.value().size() == line.size() - (column.key() == "nodes" ? 0 : 1));
                const auto point = [&](std::size_t at) {
                    return Coordinate::from_degrees(line[at][0], line[at][1]);
                };
                for (std::size_t at = 1; at < line.size(); ++at)
                    CHECK(std::abs(metres_between(point(at - 1), point(at)) -
                                   leg["annotation"]["distance"][at - 1].get<double>()) < 0.5);
            }
            ++checked[is_match ? 1 : 0];
        }
    }
    CHECK(std::ranges::min(checked) > 10);
}

TEST_CASE("annotations give each segment's way, class and limit in the direction of travel") {
    const Town town =
        Sketch{"a b c d e f"}
            .way("ab", road("primary", "", {{"maxspeed", "30 mph"}}))
            .way("cb", road("primary", "", {{"maxspeed", "30 mph"}}))
            .way("dc", road("trunk_link", "",
                            {{"oneway", "no"}, {"maxspeed", "50"}, {"maxspeed:backward", "DE:rural"}}))
            .way("de", road("primary", "", {{"maxspeed", "none"}}))
            .way("ef")
            .build();
    const auto annotation = [&](const std::string& marks) {
        return town.get("/route/v1/driving/{" + marks + "}?annotations=ways,maxspeed,road_class")
            .json()["routes"][0]["legs"][0]["annotation"];
    };
    CHECK(annotation("af") == nlohmann::json::parse(R"({"ways": [1, 2, 3, 4, 5],
        "road_class": ["primary", "primary", "trunk_link", "primary", "residential"],
        "maxspeed": [{"speed": 30, "unit": "mph"}, {"speed": 30, "unit": "mph"}, {"speed": 100, "unit": "km/h"},
                     {"none": true}, {"unknown": true}]})"));
    CHECK(annotation("dc")["maxspeed"][0]["speed"] == 50);
}

}  // namespace sidestep
