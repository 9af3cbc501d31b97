// Vehicles whose speed limits are not those of their metric, on every service and under traffic.

#include <fmt/core.h>

#include "contractor/contract_dataset.hpp"
#include "router/live/road_state.hpp"
#include "router/weights/calibration.hpp"
#include "router/weights/traffic/matching.hpp"
#include "router/weights/traffic/speeds.hpp"
#include "tests/live/bridges.hpp"

namespace sidestep {
namespace {

/// From `s` to `t` by `ab` (way 3), which is 10 km long, or by the 12 km of `acdb`.
Sketch signed_road(SketchTags signs) {
    const SketchTags plain{{"highway", "primary"}, {"maxspeed", "50"}};
    signs.insert(signs.end(), plain.begin(), plain.end());
    return Sketch{R"(
        sa1-------2bt
         c---------d)"}
        .step(1000)
        .way("sa", plain)
        .way("bt", plain)
        .way("ab", signs)
        .way("acdb", plain);
}

/// The speed from `1` to `2`, where the route takes `ab`.
double kmh_of(const Town& town, const std::string& vehicle, const std::string& options = "") {
    const Drive drive = town.route("1", "2", options, vehicle);
    return std::round(3.6 * drive.distance / drive.duration);
}

Town contracted_with(const Sketch& sketch, const auto& plan_for) {
    BuiltMap map = sketch.build(Stage::extracted);
    contract_dataset(DatasetWriter{map.dataset.folder()}, map.dataset, plan_for(map.dataset));
    map.dataset = Dataset::open(map.dataset.folder());
    return map;
}

TEST_CASE("a map has only the variants that its signs need") {
    const auto variants_for = [](const SketchTags& signs) {
        const BuiltMap map = signed_road(signs).build(Stage::extracted);
        return map.dataset.catalog().time_metric_count() - map.dataset.catalog().base_metric_count();
    };
    CHECK(variants_for({}) == 0);
    CHECK(variants_for({{"maxspeed:hgv", "30"}}) == 1);
    // One is for all light vehicles with a trailer, and one for buses and trucks without.
    CHECK(variants_for({{"maxspeed:trailer", "30"}}) == 2);
}

TEST_CASE("a vehicle's own speed limit counts on every service and metric") {
    struct Case {
        std::string key;
        std::string slowed;
        std::string spared;
    };
    for (const Case& one :
         {Case{"maxspeed:bus", "bus/{}?", "truck/{}?"}, Case{"maxspeed:hgv", "truck/{}?", "bus/{}?"},
          Case{"maxspeed:trailer", "driving/{}?trailer=true&", "driving/{}?"},
          Case{"maxspeed:hgv_articulated", "truck/{}?", "truck/{}?trailer=false&"}}) {
        INFO(one.key);
        const Town town = signed_road({{one.key, "25"}}).build();
        const auto ask = [&](const std::string& service, const std::string& vehicle, const char* stops,
                             const std::string& options) {
            return town
                .get(fmt::format("/{}/v1/{}{}", service, fmt::format(fmt::runtime(vehicle), stops), options))
                .json();
        };
        for (const std::string options : {"metric=fastest", "metric=shortest", "depart_at=2031-03-01T12:00"})
            for (const bool is_slowed : {false, true}) {
                const std::string& vehicle = is_slowed ? one.slowed : one.spared;
                const auto route = ask("route", vehicle, "{st}", options)["routes"][0];
                const bool goes_round = is_slowed && options != "metric=shortest";
                CHECK(route["distance"].get<double>() ==
                      doctest::Approx(goes_round ? 14'000 : 12'000).epsilon(0.01));
                CHECK(route["duration"].get<double>() == doctest::Approx(goes_round  ? 1270
                                                                         : is_slowed ? 1980
                                                                                     : 1080)
                                                             .epsilon(0.02));
                CHECK(ask("table", vehicle, "{st}", options)["durations"][0][1] == route["duration"]);
                CHECK(
                    ask("trip", vehicle, "{st}",
                        options + "&roundtrip=false&source=first&destination=last")["trips"][0]["duration"] ==
                    route["duration"]);
            }
        const auto matched = [&](const std::string& vehicle) {
            return ask("match", vehicle, "{12}", "gaps=ignore")["matchings"][0]["duration"].get<double>();
        };
        CHECK(matched(one.slowed) == doctest::Approx(2 * matched(one.spared)).epsilon(0.01));
        CHECK(ask("isochrone", one.slowed, "{1}", "minutes=3") !=
              ask("isochrone", one.spared, "{1}", "minutes=3"));
    }
}

TEST_CASE("a variant answers to the name of its metric") {
    const Sketch sketch =
        signed_road({{"maxspeed:bus", "45"}, {"maxspeed:trailer:conditional", "45 @ (22:00-06:00)"}});
    const Town town = sketch.build();
    CHECK(kmh_of(town, "bus", "metric=heavy") == 36);
    CHECK(kmh_of(town, "driving", "trailer=true&depart_at=2031-03-01T23:00") == 36);
    CHECK(kmh_of(town, "driving", "trailer=true&depart_at=2031-03-01T12:00") == 40);
    CHECK(kmh_of(town, "driving", "depart_at=2031-03-01T23:00") == 40);
    CHECK(town.get("/info").json()["datasets"][0]["metrics"].dump() == R"(["car","heavy","shortest"])");
    CHECK(town.get("/route/v1/bus/{st}?metric=scenic")
              .is_refusal("InvalidValue", ": fastest, car, heavy, shortest."));
    const Town cars_only =
        contracted_with(sketch, [](const Dataset&) { return ContractionPlan{.metrics = {0}}; });
    CHECK(cars_only.get("/route/v1/bus/{st}").json()["warnings"][0]["code"] == "MetricNotPrepared");
}

TEST_CASE("traffic and a calibration lift no vehicle over its own limit") {
    const Sketch sketch =
        signed_road({{"maxspeed:bus", "45"}, {"maxspeed:hgv", "48"}, {"maxspeed:trailer", "60"}});
    const TemporaryFolder folder;
    const Town live{{sketch.build()}, {}, SpeedFiles{{folder.write("live.csv", "w3,100")}}};
    const Town stored = contracted_with(sketch, [](const Dataset& dataset) {
        AppliedSpeeds speeds = apply_speeds(std::array{SpeedFile::parse("w3,100", "stored.csv")}, dataset);
        return ContractionPlan{.weights = std::move(speeds.weights), .traffic = std::move(speeds.stored)};
    });
    for (const Town* town : {&live, &stored}) {
        CHECK(kmh_of(*town, "driving") == 100);
        CHECK(kmh_of(*town, "driving", "trailer=true") == 60);
        CHECK(kmh_of(*town, "bus") == 45);
        CHECK(kmh_of(*town, "truck") == 48);
        CHECK(kmh_of(*town, "bus", "traffic=false") == 36);
        CHECK(town->get("/table/v1/bus/{st}").json()["durations"][0][1] ==
              town->route("s", "t", "", "bus").duration);
    }
    const auto calibrated = [&](const char* metric) {
        return contracted_with(sketch, [&](const Dataset& dataset) {
            const Calibration fourfold{.metric = metric, .ways = {{3, 4.0}}};
            return ContractionPlan{.weights = fourfold.weights_for(dataset)};
        });
    };
    const Town cars = calibrated("car");
    CHECK(kmh_of(cars, "driving") == 130);
    CHECK(kmh_of(cars, "driving", "trailer=true") == 60);
    const Town trucks = calibrated("heavy");
    CHECK(kmh_of(trucks, "truck") == 48);
    CHECK(kmh_of(trucks, "bus") == 45);
}

TEST_CASE("a hierarchy for road works that slow only a variant does not serve once they end") {
    const BuiltMap map = signed_road({{"maxspeed:bus", "80"}}).build();
    const Engine open{map.dataset};
    const auto rows =
        match_speeds(SpeedFile::parse("w3,45", "works.csv"), 1, map.dataset, open.road_index()).rows;
    const Engine slowed{open, {layers_of(map.dataset, rows, RowKind::works)}, Deadline::never()};
    CHECK_FALSE(open.difference_to(slowed.traffic().layers).has_lower_weights);
    CHECK(slowed.difference_to({}).has_lower_weights);
}

}  // namespace
}  // namespace sidestep
