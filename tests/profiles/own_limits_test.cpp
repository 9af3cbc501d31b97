// The limits of speed and size that single a vehicle out.

#include "tests/profiles/probe.hpp"

namespace sidestep {
namespace {

using doctest::Approx;

TEST_CASE_FIXTURE(MotorVehicles, "each vehicle keeps to its own speed limit, and to no other's") {
    const std::string road = "highway=primary & maxspeed=70 & ";
    for (const char* tag :
         {"maxspeed:bus=40", "maxspeed:psv=40", "maxspeed:coach=40", "maxspeed:conditional=40 @ bus"}) {
        CHECK(bus.speed(road + tag) == 32);
        CHECK(truck.speed(road + tag) == 56);
        CHECK(car.speed(road + tag) == 56);
    }
    for (const char* tag :
         {"maxspeed:hgv=40", "maxspeed:conditional=40 @ (hgv)", "maxspeed:conditional=40 @ weight>20"}) {
        CHECK(bus.speed(road + tag) == 56);
        CHECK(truck.speed(road + tag) == 32);
        CHECK(truck.towing(false).speed(road + tag) == 32);
    }
    CHECK(taxi.speed(road + "maxspeed:psv=40") == 32);
    CHECK(van.speed(road + "maxspeed:goods=40") == 32);
    CHECK(van.speed(road + "maxspeed:conditional=40 @ weight>2.8") == 32);
    CHECK(car.speed(road + "maxspeed:conditional=40 @ weight>2.8") == 56);
    CHECK(bus.speed("highway=primary & maxspeed=30 & maxspeed:bus=50") == 40);
}

TEST_CASE_FIXTURE(MotorVehicles, "a trailer lowers the speed limit, and never raises a speed") {
    const std::string road = "highway=motorway & maxspeed=120 & ";
    for (const char* tag :
         {"maxspeed:trailer=60", "maxspeed:trailer:forward=60", "maxspeed:conditional=60 @ trailer",
          "maxspeed:conditional=100 @ (weight>3.5); 60 @ (trailer)"}) {
        for (const Probe& vehicle : {car, taxi, van, bus, truck}) {
            CHECK(vehicle.towing(true).speed(road + tag) == 48);
            CHECK(vehicle.towing(true).speed_and_limit(road + tag).limit == 60);
            CHECK(vehicle.towing(false).speed(road + tag) >= 80);
        }
    }
    const Probe caravan = car.towing(true);
    CHECK(
        caravan.speed_and_limit(road + "oneway=no & maxspeed:trailer:forward=60", Direction::backward).kmh ==
        96);
    CHECK(caravan.speed("highway=tertiary & maxspeed:trailer=80") == 40);
    CHECK(caravan.speed(road + "maxspeed:caravan=60") == 48);
    CHECK(caravan.speed(road + "maxspeed:conditional=60 @ (trailer AND weight>3.5)") == 96);
    CHECK(truck.speed(road + "maxspeed:conditional=60 @ (trailer AND weight>3.5)") == 48);
    CHECK(truck.speed(road + "maxspeed:hgv=50 & maxspeed:trailer=80") == 40);
    for (const char* tag : {"maxspeed:hgv_articulated=60", "maxspeed:hgv:conditional=60 @ articulated"}) {
        CHECK(truck.speed(road + tag) == 48);
        CHECK(truck.towing(false).speed(road + tag) == 85);
        CHECK(caravan.speed(road + tag) == 96);
    }
}

TEST_CASE_FIXTURE(MotorVehicles, "a truck's top speed follows the country") {
    const std::string_view fast = "highway=motorway & maxspeed=85 mph";
    CHECK(truck.in("US").speed("highway=motorway & maxspeed=70 mph") == Approx(90.12).epsilon(0.001));
    CHECK(truck.in("US").speed(fast) == 105);
    CHECK(truck.in("FR").speed(fast) == 85);
    CHECK(truck.in("DE").speed(fast) == 80);
    CHECK(truck.in("DE").speed_and_limit("highway=primary").limit == 80);

    const Profile governed = Profile::parse("extends = 'truck'\ntop_speed = 95");
    for (const char* country : {"US", "DE"}) CHECK(Probe{governed, "truck"}.in(country).speed(fast) == 95);
    const Profile slow_fleet = Profile::parse("extends = 'car'\ntop_speed = 95");
    CHECK(Probe{slow_fleet, "truck"}.in("US").speed(fast) == 95);
    CHECK(Probe{slow_fleet, "truck"}.in("DE").speed(fast) == 80);
    CHECK(Probe{Profile::parse("extends = 'truck'\ntop_speed = { us = 100 }"), "truck"}.in("US").speed(
              fast) == 100);
    CHECK_THROWS_WITH_AS(Profile::parse("extends = 'truck'\ntop_speed = { USA = 100 }"),
                         doctest::Contains("no country code"), Error);
}

TEST_CASE_FIXTURE(MotorVehicles, "size limits for trailers, articulated trucks and coaches") {
    const Probe rigid = truck.towing(false);
    for (const char* tag :
         {"maxweight:hgv_articulated=20", "maxlength:hgv_articulated=12", "maxweight:trailer=20",
          "maxlength:hgv:trailer=12", "maxweight:conditional=20 @ trailer"}) {
        CHECK(truck.way(tag) == "--");
        CHECK(truck.node(std::string{"barrier=gate & "} + tag) == "--");
        CHECK(truck.sized(Dimension::weight, 20).sized(Dimension::length, 12).way(tag) == "++");
        CHECK(rigid.way(tag) == "++");
        CHECK(bus.way(tag) == "++");
    }
    CHECK(truck.way("maxweight:hgv_articulated:forward=20") == "-+");
    CHECK(truck.way(
              "maxweight:hgv_articulated=20 & maxweight:hgv_articulated:conditional=none @ destination") ==
          "ee");
    CHECK(van.towing(true).way("maxlength:trailer=5") == "--");
    CHECK(van.towing(true).way("maxlength:hgv_articulated=5") == "++");
    CHECK(van.way("maxlength:trailer=5") == "++");

    CHECK(truck.way("maxlength=12 & maxlength:hgv_articulated=16.5") == "++");
    CHECK(rigid.way("maxlength=12 & maxlength:hgv_articulated=16.5") == "--");
    CHECK(truck.way("maxweight=7.5 & maxweight:trailer=44") == "--");

    for (const char* tag : {"maxweight:coach=12", "maxlength:bus=10", "maxweight:conditional=12 @ bus"}) {
        CHECK(bus.way(tag) == "--");
        CHECK(truck.way(tag) == "++");
    }
    CHECK(bus.way("maxweight:conditional=7.5 @ hgv") == "++");
    CHECK(truck.sized(Dimension::weight, 110).way("maxweight=120") == "++");
    CHECK(truck.sized(Dimension::weight, 130).way("maxweight=120") == "--");
}

}  // namespace
}  // namespace sidestep
