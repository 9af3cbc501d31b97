#include <doctest/doctest.h>

#include <nlohmann/json.hpp>

#include "tests/support/town.hpp"

namespace sidestep {
namespace {

/// The stops in the order of the trip, or else the reply's code.
std::string trip_order(const Town& town, const std::string& stops, const std::string& options = "") {
    const auto reply = town.get("/trip/v1/driving/{" + stops + "}?" + options).json();
    if (reply["code"] != "Ok") return reply["code"];
    std::string order(stops.size(), '?');
    for (std::size_t at = 0; at < stops.size(); ++at)
        order.at(reply["waypoints"][at]["waypoint_index"]) = stops[at];
    return order;
}

TEST_CASE("a trip goes round a one-way ring, and begins and ends where it is told") {
    const Town town = Sketch{R"(
        a-1-2-b
        d-4-3-c)"}
                          .way("abcda", {{"oneway", "yes"}})
                          .build(Stage::with_core);
    CHECK(trip_order(town, "2413") == "2341");
    CHECK(trip_order(town, "2413", "source=first") == "2341");
    CHECK(trip_order(town, "2413", "destination=last") == "3412");
    CHECK(trip_order(town, "2341", "source=first&destination=last") == "2341");
    CHECK(trip_order(town, "3142", "roundtrip=false&source=first") == "3412");
    CHECK(trip_order(town, "2413", "roundtrip=false&destination=last") == "4123");
    CHECK(trip_order(town, "421", "roundtrip=false") == "412");

    const auto round = town.get("/trip/v1/driving/{2413}?steps=true").json()["trips"][0];
    CHECK(round["legs"].size() == 4);
    CHECK(round["distance"] == doctest::Approx(1400).epsilon(0.01));
    CHECK(town.get("/trip/v1/driving/{2413}?roundtrip=false").json()["trips"][0]["legs"].size() == 3);
    CHECK(town.get("/trip/v1/driving/{2413}.geojson").json()["features"].size() == 5);
    CHECK_FALSE(town.get("/trip/v1/driving/{24}?skip_waypoints=true").json().contains("waypoints"));
}

TEST_CASE("a trip of many stops along a road visits them in turn") {
    const Town town = Sketch{"abcdefghijklmnopqrst"}.way("abcdefghijklmnopqrst").build(Stage::with_core);
    CHECK(trip_order(town, "akcsemgoiqbldnfphrjt", "roundtrip=false&source=first") == "abcdefghijklmnopqrst");
    CHECK(trip_order(town, "kk") == "kk");
}

TEST_CASE("a trip keeps the request's rules, and says which one leaves no trip") {
    const Town town = Sketch{"a-1-b---c-2-d---e-3-f"}
                          .way("ab")
                          .way("bc", {{"toll", "yes"}})
                          .way("cd")
                          .way("def", {{"oneway", "yes"}})
                          .step(1000)
                          .build(Stage::with_core);
    CHECK(trip_order(town, "12") == "12");
    const Answer blocked = town.get("/trip/v1/driving/{12}?avoid=toll");
    CHECK(blocked.is_refusal("NoTrips", "toll"));
    CHECK(blocked.json()["blocked_by"] == nlohmann::json::array({"toll"}));
    CHECK(trip_order(town, "321") == "NoTrips");
    CHECK(trip_order(town, "321", "roundtrip=false") == "123");
}

TEST_CASE("a trip refuses what it cannot do") {
    const Town town{Sketch{"a-b-c"}.way("abc").build(Stage::with_core), {.trip_stops = 2}};
    CHECK(town.get("/trip/v1/driving/{abc}").is_refusal("TooBig"));
    CHECK(town.get("/trip/v1/driving/{a}").is_refusal("InvalidOptions"));
    CHECK(town.get("/trip/v1/driving/{ab}?alternatives=true").is_refusal("InvalidQuery", "alternatives"));
    CHECK(town.get("/trip/v1/driving/{ab}?source=last").status == 400);
}

}  // namespace
}  // namespace sidestep
