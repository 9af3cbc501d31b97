#include <doctest/doctest.h>

#include <nlohmann/json.hpp>

#include "tests/support/town.hpp"

namespace sidestep {
namespace {

/// A road that cuts through a small country, which the map's own border puts in the middle of France.
Sketch road_through_enclave(const SketchTags& road = {}) {
    return Sketch{R"(
            A---B
        s-a---m---b-t
          | D---C |
          |       |
          x-------y)"}
        .origin(2, 47)
        .way("sa")
        .way("bt")
        .way("amb", road)
        .way("axyb")
        .bare_way("ABC")
        .bare_way("ADC")
        .relation({{"type", "boundary"},
                   {"boundary", "administrative"},
                   {"ISO3166-1", "LU"},
                   {"outer", "ABC"},
                   {"outer", "ADC"}});
}

nlohmann::json first_route(const Town& town, const std::string& request) {
    return town.get("/route/v1/driving/" + request).json()["routes"][0];
}

TEST_CASE("a route reports its metres in each country, and can avoid borders") {
    const Town town = road_through_enclave().build(Stage::with_core);
    const auto route = first_route(town, "{st}");
    const double third = route["distance"].get<double>() / 3;
    CHECK(route["countries"]["LU"] == doctest::Approx(third).epsilon(0.002));
    CHECK(route["countries"]["FR"] == doctest::Approx(2 * third).epsilon(0.002));
    CHECK(first_route(town, "{tm}")["countries"]["LU"] == doctest::Approx(third / 2).epsilon(0.004));

    const auto round = first_route(town, "{st}?avoid=border");
    CHECK(round["countries"] == nlohmann::json{{"FR", round["distance"]}});
    CHECK(town.route("s", "t", "avoid=border").nodes == "saxybt");
}

TEST_CASE("a preset can avoid borders") {
    const Town town = road_through_enclave()
                          .profile("extends = 'car'\nvehicles.taxi.avoid = ['border']")
                          .build(Stage::with_core);
    CHECK(town.route("s", "t", "", "taxi").nodes == "saxybt");
}

TEST_CASE("a profile can join countries, or fix one") {
    const Town joined =
        road_through_enclave()
            .profile(
                "extends = 'car'\ncountries = { FR.border_group = 'schengen', LU.border_group = 'schengen' }")
            .build(Stage::with_core);
    CHECK(joined.route("s", "t", "avoid=border").nodes == "sambt");
    CHECK(first_route(joined, "{st}")["countries"].size() == 2);

    const Town fixed =
        road_through_enclave().profile("extends = 'car'\ncountry = 'IE'").build(Stage::with_core);
    const auto route = first_route(fixed, "{st}?steps=true&avoid=border");
    CHECK(route["countries"] == nlohmann::json{{"IE", route["distance"]}});
    CHECK(route["legs"][0]["steps"][0]["driving_side"] == "left");
}

TEST_CASE("the country decides whether a bicycle may use a trunk road") {
    const auto route_at = [](double lon, double lat) {
        const Town town = Sketch{"s-a-b-t"}
                              .origin(lon, lat)
                              .profile("bicycle")
                              .way("sa")
                              .way("ab", {{"highway", "trunk"}})
                              .way("bt")
                              .build(Stage::with_core);
        return town.route("s", "t", "radiuses=1;1", "bicycle").nodes;
    };
    CHECK(route_at(-1.5, 52.5) == "sabt");
    CHECK(route_at(-2.5, 47.6) == "NoRoute");
}

}  // namespace
}  // namespace sidestep
