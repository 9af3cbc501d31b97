#include <doctest/doctest.h>
#include <fmt/core.h>

#include <nlohmann/json.hpp>
#include <random>

#include "tests/api/towns.hpp"

namespace sidestep {
namespace {

/// Holds each cell of the table between `points` to the route between the same two.
void check_cells_equal_routes(const Town& town, const std::vector<std::string>& points,
                              std::string_view vehicle, std::string_view options) {
    std::string list;
    for (const std::string& point : points) list += (list.empty() ? "" : ";") + point;
    const auto table =
        town.get(fmt::format("/table/v1/{}/{}?annotations=duration,distance&{}", vehicle, list, options))
            .json();
    for (std::size_t row = 0; row < points.size(); ++row)
        for (std::size_t column = 0; column < points.size(); ++column) {
            const std::string target = fmt::format("/route/v1/{}/{};{}?overview=false&{}", vehicle,
                                                   points[row], points[column], options);
            CAPTURE(target);
            auto reply = town.get(target).json();
            CHECK(table.at("durations")[row][column] == reply["routes"][0]["duration"]);
            CHECK(table.at("distances")[row][column] == reply["routes"][0]["distance"]);
        }
}

TEST_CASE("each cell of a table equals its route") {
    REQUIRE(four_ways().engine().hierarchy().core_size() > 0);
    for (const char* options : {"", "avoid=toll", "avoid=toll,tunnel,unpaved", "discourage=toll:9"})
        check_cells_equal_routes(four_ways(), {"{s}", "{1}", "{m}", "{g}", "{2}"}, "driving", options);
}

void check_random_cells_equal_routes(const Town& town) {
    const auto places = town.engine().graph().points;
    std::mt19937 random{6};
    std::vector<std::string> points(12);
    for (std::string& point : points) {
        const Coordinate place = places[random() % places.size()];
        point = fmt::format("{:.5f},{:.5f}", place.lon(), place.lat());
    }
    check_cells_equal_routes(town, points, "driving", "");
    check_cells_equal_routes(town, points, "truck", "avoid=tunnel");
}

/// Checks tables between random points, without a core and with one.
void check_tables_on(const std::filesystem::path& file) {
    for (const Stage stage : {Stage::contracted, Stage::with_core}) {
        const Town town = build_map({.map = file}, stage);
        REQUIRE((town.engine().hierarchy().core_size() > 0) == (stage == Stage::with_core));
        check_random_cells_equal_routes(town);
    }
}

TEST_CASE("each cell of a table equals its route in the made-up town") {
    check_tables_on(made_up_town_map());
}

TEST_CASE("each cell of a table equals its route on real maps" * doctest::skip(!has_real_maps())) {
    for (const char* name : {"monaco", "heidelberg"}) check_tables_on(real_map(name).value());
}

TEST_CASE("sources and destinations choose rows and columns") {
    const auto whole = four_ways().get("/table/v1/driving/{sgt}?sources=all").json();
    const auto part = four_ways().get("/table/v1/driving/{sgt}?sources=2;0&destinations=1").json();
    CHECK(part["durations"] == nlohmann::json{{whole["durations"][2][1]}, {whole["durations"][0][1]}});
    CHECK(part["sources"] == nlohmann::json{whole["sources"][2], whole["sources"][0]});
    CHECK(!part.contains("distances"));
    CHECK(four_ways().get("/table/v1/driving/{st}?skip_waypoints=true&annotations=distance").body ==
          R"({"code":"Ok","distances":[[0,3600],[3600,0]]})");
    CHECK(four_ways().get("/table/v1/driving/{st}?sources=2").is_refusal("InvalidOptions", "sources"));
    CHECK(four_ways()
              .get("/table/v1/driving/{st}?scale_factor=0")
              .is_refusal("InvalidOptions", "scale_factor"));
}

TEST_CASE("a cell with no route is null, or a straight line on request") {
    const Town town = Sketch{"1 a-b    c-d"}.step(1'000).way("ab").way("cd").build(Stage::with_core);
    const auto table = [&](std::string_view options) {
        return town
            .get(fmt::format("/table/v1/driving/{{1bd}}?sources=0&annotations=distance,duration&{}", options))
            .json();
    };
    CHECK(table("")["durations"][0][2].is_null());
    CHECK(!table("").contains("fallback_speed_cells"));

    const auto estimated = table("fallback_speed=10");
    CHECK(estimated["distances"][0][2] == 11'000);
    CHECK(estimated["durations"][0][2] == 1'100);
    CHECK(estimated["fallback_speed_cells"].dump() == "[[0,2]]");
    CHECK(table("fallback_speed=10&fallback_coordinate=snapped")["distances"][0][2] == 9'000);

    const auto scaled = table("fallback_speed=10&scale_factor=2");
    CHECK(scaled["distances"] == estimated["distances"]);
    CHECK(scaled["durations"][0][2] == 2'200);
    CHECK(std::abs(scaled["durations"][0][1].get<double>() - 2 * estimated["durations"][0][1].get<double>()) <
          0.2);
}

TEST_CASE("a table that is written in parallel keeps its rows in order") {
    constexpr std::size_t rows = 2'900;
    constexpr std::size_t columns = 200;
    const auto list = [](std::size_t count, auto&& item_at) {
        std::string joined = item_at(0);
        for (std::size_t at = 1; at < count; ++at) joined += "," + item_at(at);
        return "[" + joined + "]";
    };
    const auto position = [](std::size_t at) { return std::to_string(at % 7 % 2); };
    const std::string cells = list(rows, [&](std::size_t row) {
        return list(columns, [&](std::size_t column) {
            return std::string{row % 7 % 2 == column % 7 % 2 ? "0" : "3600"};
        });
    });
    const Answer answer =
        four_ways().post("/table/v1/driving?skip_waypoints=true&annotations=distance&fallback_speed=1",
                         fmt::format(R"({{"coordinates": <st>, "sources": {}, "destinations": {}}})",
                                     list(rows, position), list(columns, position)));
    CHECK(bool{answer.body == R"({"code":"Ok","distances":)" + cells + R"(,"fallback_speed_cells":[]})"});
}

}  // namespace
}  // namespace sidestep
