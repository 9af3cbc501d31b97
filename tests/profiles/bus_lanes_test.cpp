#include "tests/profiles/probe.hpp"

using namespace sidestep;

TEST_CASE_FIXTURE(MotorVehicles, "a direction whose every lane is for buses is closed to other traffic") {
    for (const char* tags :
         {"lanes=2 & lanes:forward=1 & lanes:backward=1 & lanes:psv:backward=1",
          "lanes=2 & lanes:bus:backward=1", "lanes=3 & lanes:forward=2 & lanes:backward:psv=1",
          "lanes=2 & bus:lanes:backward=designated", "oneway=yes & lanes:psv:backward=1",
          "lanes=2 & lanes:psv:backward=1 & hgv=designated"}) {
        CAPTURE(tags);
        CHECK(car.way(tags) == "+-");
        CHECK(truck.way(tags) == "+-");
        CHECK(bus.way(tags) == "++");
    }
    CHECK(taxi.way("lanes=2 & lanes:psv:backward=1") == "++");
    CHECK(taxi.way("lanes=2 & lanes:bus:backward=1") == "+-");
    CHECK(ambulance.way("lanes=2 & lanes:bus:backward=1") == "++");
    CHECK(car.way("oneway=yes & lanes=1 & lanes:bus=1") == "--");
    CHECK(bus.way("oneway=yes & lanes=1 & lanes:bus=1") == "+-");
    CHECK(car.way("lanes=2 & lanes:psv=2") == "--");
    CHECK(car.way("lanes=2 & lanes:psv:forward:conditional=1 @ (Mo-Fr 07:00-09:00)") == "e+");
}

TEST_CASE_FIXTURE(MotorVehicles, "a bus lane closes nothing where another lane may be open") {
    for (const char* tags :
         {"lanes=4 & lanes:forward=2 & lanes:backward=2 & lanes:psv:backward=1", "lanes=2 & lanes:psv=1",
          "lanes=3 & lanes:psv:backward=1", "lanes:psv:backward=1", "lanes=2 & lanes:psv:backward=0",
          "lanes=2 & lanes:psv:backward=1 & motor_vehicle:backward=yes"})
        CHECK_MESSAGE(car.way(tags) == "++", tags);
    CHECK(car.way("oneway=yes & oneway:bus=no & lanes=1 & lanes:bus=1") == "+-");
    CHECK(car.way("oneway=yes & lanes=2 & bus:lanes=|designated") == "+-");
}
