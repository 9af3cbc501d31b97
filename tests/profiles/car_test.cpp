#include "tests/profiles/probe.hpp"

using namespace sidestep;

TEST_CASE_FIXTURE(MotorVehicles, "the most specific access key wins") {
    CHECK(car.way("access=no & motorcar=yes") == "++");
    CHECK(car.way("access=yes & vehicle=no") == "--");
    CHECK(car.way("motor_vehicle=no & motorcar=perhaps") == "--");
    CHECK(car.way("vehicle=forestry; destination") == "ee");
    CHECK(car.way("access:forward=no") == "-+");
    CHECK(car.way("access=No") == "--");
    CHECK(taxi.way("access=no & psv=yes") == "++");
    CHECK(taxi.way("access=no & bus=yes") == "--");
    CHECK(bus.way("access=psv") == "++");
    CHECK(car.way("access=psv") == "--");
    CHECK(van.way("hgv=no") == "++");
    CHECK(truck.way("hgv=delivery") == "ee");
    CHECK(car.way("motor_vehicle:lanes=no|no") == "--");
    CHECK(car.way("motor_vehicle:lanes=no|") == "++");
}

TEST_CASE_FIXTURE(MotorVehicles, "a request lifts or tightens what its vehicle avoids") {
    CHECK(car.way("access=private") == "ee");
    CHECK(car.allowing("private").way("access=private") == "++");
    CHECK(car.avoiding("private").way("access=private") == "--");
    CHECK(truck.allowing("no_trucks").way("hgv=no") == "++");
    CHECK(car.avoiding("no_trucks").way("hgv=no") == "--");
    CHECK(ambulance.avoiding("no_vehicles").way("motor_vehicle=no") == "--");
    CHECK(ambulance.avoiding("no_vehicles").way("motor_vehicle=no & bus=yes") == "++");
    CHECK(car.avoiding("no_pedestrians").way("highway=trunk & motorroad=yes") == "--");
}

TEST_CASE_FIXTURE(MotorVehicles, "an ambulance ignores access tags and nothing else") {
    CHECK(ambulance.way("access=no") == "++");
    CHECK(ambulance.node("barrier=gate & access=private") == "++");
    CHECK(ambulance.way("highway=service & service=emergency_access") == "++");
    CHECK(ambulance.node("barrier=bollard & emergency=yes") == "++");
    CHECK(ambulance.node("barrier=bollard") == "--");
    CHECK(ambulance.way("highway=footway") == "--");
    CHECK(ambulance.way("highway=track & access=no") == "--");
    CHECK(ambulance.way("route=ferry & motor_vehicle=no") == "--");
    CHECK(ambulance.way("oneway=yes") == "+-");
    CHECK(ambulance.way("maxheight=2.5") == "--");
}

TEST_CASE_FIXTURE(MotorVehicles, "paths are roads only where a tag about vehicles says so") {
    CHECK(car.way("highway=footway & access=yes") == "--");
    CHECK(car.way("highway=pedestrian & motor_vehicle=destination") == "ee");
    CHECK(car.way("highway=track") == "--");
    CHECK(car.way("highway=track & access=permissive") == "++");
    CHECK(car.allowing("no_cars").way("highway=busway") == "--");
    CHECK(bus.way("highway=busway") == "++");
    CHECK(car.way("highway=service & area=yes") == "--");
    CHECK(car.way("route=ferry & foot=yes") == "--");
    CHECK(car.way("route=ferry & foot=yes & motorcar=yes") == "++");
}

TEST_CASE_FIXTURE(MotorVehicles, "one-ways have exceptions by vehicle") {
    CHECK(car.way("oneway=-1") == "-+");
    CHECK(car.way("oneway=-1; yes") == "--");
    CHECK(car.way("oneway=no;yes") == "++");
    CHECK(car.way("highway=motorway & oneway=maybe") == "+-");
    CHECK(car.way("junction=roundabout") == "+-");
    for (const char* tags : {"oneway=yes & oneway:psv=no", "oneway=yes & bus:backward=yes",
                             "oneway=yes & busway=opposite_lane", "oneway=yes & psv=opposite_lane"}) {
        CHECK(bus.way(tags) == "++");
        CHECK(car.allowing("no_cars").way(tags) == "+-");
    }
}

TEST_CASE_FIXTURE(MotorVehicles, "barriers stop those whom no tag lets by") {
    CHECK(car.node("barrier=something_new") == "--");
    CHECK(bus.node("barrier=bollard & bus=yes") == "++");
    CHECK(car.allowing("no_cars").node("barrier=bollard & bus=yes") == "--");
    CHECK(bus.node("barrier=bus_trap") == "++");
    CHECK(car.node("barrier=bus_trap") == "--");
    CHECK(car.node("barrier=gate") == "++");
    CHECK(car.node("barrier=gate & locked=yes & access=yes") == "ee");
    CHECK(car.node("barrier=gate & locked=yes & access=no") == "--");
    CHECK(car.node("barrier=bollard & locked=yes") == "--");
    CHECK(car.node("barrier=kerb") == "--");
    CHECK(car.node("barrier=kerb & kerb=flush") == "++");
    CHECK(car.node("highway=crossing & access=no") == "++");
    CHECK(car.node("amenity=parking & access=private") == "++");
    CHECK(car.node("amenity=parking_entrance & access=private") == "ee");
    CHECK(car.node("barrier=height_restrictor") == "++");
    CHECK(van.node("barrier=height_restrictor") == "--");
}

TEST_CASE_FIXTURE(MotorVehicles, "tolls are by vehicle and by direction") {
    CHECK(car.avoiding("toll").way("toll:backward=yes") == "+-");
    CHECK(car.avoiding("toll").way("toll:N3=yes") == "++");
    CHECK(truck.avoiding("toll").way("toll:N3=yes") == "--");
    CHECK(bus.avoiding("toll").way("toll=yes & toll:bus=no") == "++");
    CHECK(car.avoiding("toll").way("toll=no & toll:conditional=yes @ (Mo-Fr)") == "--");
    CHECK(car.avoiding("toll").node("barrier=toll_booth") == "--");
    CHECK(car.avoiding("toll").node("barrier=toll_booth & toll=no & toll:hgv=yes") == "++");
}

TEST_CASE_FIXTURE(MotorVehicles, "no spelling of a limit lets a truck through") {
    for (const std::string tags :
         {"maxheight=3.9", "maxheight=4.5 & maxheight:physical=3.6", "maxheight:lanes=none|3.2",
          "maxheight=below_default", "maxheight=16\"12'", "maxheight=190", "maxheight:hgv=3.8",
          "maxwidth=2.4", "maxwidth:physical=2.3", "maxlength=12", "maxweight:hgv=7.5", "maxweightrating=7.5",
          "maxweightrating:hgv=12", "maxgcweight=30", "maxaxleload=8",
          "maxweight:conditional=7.5 @ (22:00-06:00)", "maxheight=3.9 & maxheight:hgv:lanes=|",
          "hgv:conditional=no @ (weight>7.5)", "access:conditional=no @ (7:30-19:00 AND weight>7.5)"}) {
        CAPTURE(tags);
        CHECK(truck.way(tags) == "--");
        CHECK(truck.node(tags) == "--");
        CHECK(car.way(tags) == "++");
    }
    CHECK(truck.way("maxheight=4") == "++");
    CHECK(truck.way("maxheight=3 & maxheight:backward=default") == "-+");
    CHECK(truck.sized(Dimension::weight, 7.5).way("hgv:conditional=no @ (weight>7.5)") == "++");
}

TEST_CASE_FIXTURE(MotorVehicles, "a truck may deliver where a limit for trucks exempts it") {
    for (const char* tags : {"maxweightrating:hgv=7.5 & maxweightrating:hgv:conditional=none @ destination",
                             "hgv:conditional=destination @ (weight>7.5)"}) {
        CHECK(truck.way(tags) == "ee");
        CHECK(bus.way(tags) == "++");
    }
}

TEST_CASE_FIXTURE(MotorVehicles, "conditions become labels that a request can lift") {
    const char* night_ban = "hgv:conditional=no @ (22:00-06:00)";
    CHECK(car.way(night_ban) == "++");
    CHECK(truck.way(night_ban) == "ee");
    CHECK(truck.allowing("part_time_ban").way(night_ban) == "++");

    const char* pass = "motor_vehicle:conditional=no @ (Nov-May)";
    CHECK(car.way(pass) == "ee");
    CHECK(car.allowing("seasonal").way(pass) == "++");

    const char* delivery_hours = "highway=pedestrian & access:conditional=delivery @ (06:00-11:00)";
    CHECK(van.way(delivery_hours) == "--");
    CHECK(van.allowing("part_time_access").way(delivery_hours) == "ee");

    CHECK(bus.way("vehicle:conditional=no @ (Mo-Fr 07:00-19:00) & psv=yes") == "++");
    CHECK(car.way("access=no & access:conditional=yes @ permit_holder") == "--");
    CHECK(truck.way("hgv=no & hgv:conditional=yes @ delivery") == "ee");
    CHECK(car.way("oneway:conditional=yes @ (07:00-09:00)") == "+e");
    CHECK(car.way("oneway=yes & oneway:conditional=no @ (Su)") == "+-");
}

TEST_CASE_FIXTURE(MotorVehicles, "turn restrictions bind whom they name") {
    CHECK(ambulance.turn("type=restriction & restriction=no_left_turn") == "-+");
    CHECK(car.turn("type=restriction & restriction=only_straight_on") == "+-");
    CHECK(car.turn("type=restriction & restriction=no_right_turn_on_red") == "++");
    CHECK(car.turn("type=route & restriction=no_left_turn") == "++");
    CHECK(car.turn("type=restriction & restriction=no_u_turn & except=bicycle; psv") == "-+");
    CHECK(taxi.turn("type=restriction & restriction=no_u_turn & except=bicycle; psv") == "++");
    CHECK(car.turn("type=restriction:hgv & restriction=no_left_turn") == "++");
    CHECK(truck.turn("type=restriction:hgv & restriction=no_left_turn") == "-+");

    const char* both = "type=restriction & restriction=no_left_turn & restriction:bus=only_left_turn";
    CHECK(car.turn(both) == "-+");
    CHECK(bus.turn(both) == "+-");

    const char* long_ones = "type=restriction & restriction:conditional=no_right_turn @ (length>12)";
    CHECK(bus.turn(long_ones) == "++");
    CHECK(truck.turn(long_ones) == "-+");
    const char* rush_hour = "type=restriction & restriction:conditional=no_left_turn @ (07:00-09:00)";
    CHECK(car.turn(rush_hour) == "e+");
    CHECK(car.allowing("part_time_ban").turn(rush_hour) == "++");
}

TEST_CASE_FIXTURE(MotorVehicles, "speed follows the limit, under the caps") {
    CHECK(car.speed("highway=primary") == 65);
    CHECK(car.speed("highway=primary & maxspeed=50 & maxspeed:forward=100") == 80);
    CHECK(car.speed("highway=primary & maxspeed=signals & source:maxspeed=DE:urban") == 40);
    CHECK(car.speed("highway=primary & maxspeed=100 & surface=asphalt;gravel") == 40);
    CHECK(car.speed("highway=primary & maxspeed=100 & maxspeed:hgv=60") == 80);

    const Probe lorry{Profile::load("truck"), "truck"};
    CHECK(lorry.speed("highway=primary & maxspeed=100 & maxspeed:hgv=60") == 48);
    CHECK(lorry.speed("highway=motorway & maxspeed=none") == 85);
}

TEST_CASE_FIXTURE(MotorVehicles, "a way is described for directions") {
    const auto ramp = car.read(
                             "highway=motorway_link & name=Spur & ref=A 1;E 5 & junction:ref=12 & lanes=2 & "
                             "destination=Lisboa;Braga & destination:ref=A 3 & driving_side=left")
                          .value();
    CHECK(ramp.name == "Spur");
    CHECK(ramp.ref == "A 1; E 5");
    CHECK(ramp.exits == "12");
    CHECK(ramp.destinations == std::array<std::string, 2>{"A 3: Lisboa, Braga", ""});
    CHECK(ramp.drives_on_left == true);
    CHECK(ramp.way == Way{.road_class = RoadClass::motorway, .is_link = true});

    const auto ferry = car.read("route=ferry & duration=PT45M").value();
    CHECK(ferry.duration == 2700);
    CHECK(ferry.boarding_times[0] > 0);
    CHECK(ferry.way.mode[1] == TravelMode::ferry);
    CHECK_FALSE(ferry.way.is_startpoint);
}

TEST_CASE_FIXTURE(MotorVehicles, "signals delay the traffic that they face") {
    UnreadTags unread;
    const auto delays = [&](std::string_view text) {
        const NodeReading node = profile.read_node(tags_from(text), unread).value();
        return std::array<double, 2>{node.delays[0][0], node.delays[1][0]};
    };
    CHECK(delays("highway=traffic_signals") == std::array{3.0, 3.0});
    CHECK(delays("highway=traffic_signals & traffic_signals:direction=backward") == std::array{0.0, 3.0});
    CHECK(delays("highway=stop & direction=forward") == std::array{2.0, 0.0});
    CHECK_FALSE(profile.read_node(tags_from("highway=street_lamp & name=Old"), unread));
}

TEST_CASE_FIXTURE(MotorVehicles, "turning across traffic costs more, on either side of the road") {
    const auto seconds = [&](double angle, bool on_left) {
        return profile.turn_penalty({.angle = angle, .road_count = 3, .drives_on_left = on_left}).duration;
    };
    CHECK(seconds(0, false) == 0);
    CHECK(seconds(-90, false) > seconds(90, false));
    CHECK(seconds(90, true) == seconds(-90, false));
    CHECK(seconds(150, false) > seconds(90, false));
    CHECK(profile.turn_penalty({.angle = 90}).duration == 0);
    CHECK(profile.turn_penalty({.angle = 180, .is_u_turn = true}).duration > seconds(-170, false));
}

TEST_CASE_FIXTURE(MotorVehicles, "each unreadable value is reported once") {
    UnreadTags unread;
    profile.read_way(
        tags_from("highway=primary & access=perhaps & maxheight=low & maxspeed=fast & oneway=often & "
                  "hgv:conditional=nights & name=Fine & maxweight=7.5"),
        unread);
    std::ranges::sort(unread);
    CHECK(
        unread ==
        tags_from("access=perhaps & hgv:conditional=nights & maxheight=low & maxspeed=fast & oneway=often"));
}
