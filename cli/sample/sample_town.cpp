#include "cli/sample/sample_town.hpp"

#include "cli/sample/town_plan.hpp"

namespace sidestep {
namespace {

void plan_west_side(TownPlan& town) {
    town.street("tertiary", "Quay Street", {200, 0}, {1300, 0});
    town.street("residential", "Rope Walk", {0, 200}, {1300, 200});
    town.street("secondary", "Market Street", {0, 400}, {1300, 400});
    town.street("residential", "Chapel Street", {0, 600}, {1200, 600});
    town.street("residential", "School Lane", {0, 800}, {1200, 800});
    town.street("tertiary", "Orchard Road", {200, 1000}, {1000, 1000});
    town.street("living_street", "Baker's Yard", {400, 500}, {800, 500});
    town.street("living_street", "Net Loft Lane", {1000, 100}, {1300, 100});
    town.street("residential", "Windmill Lane", {0, 200}, {0, 800});
    town.street("tertiary", "Mill Street", {200, 0}, {200, 1000});
    town.street("residential", "Church Street", {400, 0}, {400, 1000});
    town.street("residential", "Well Street", {600, 200}, {600, 800});
    town.street("residential", "Cooper Street", {800, 0}, {800, 1000});
    town.street("primary", "High Street", {1000, 0}, {1000, 1000});
    town.street("residential", "Anchor Street", {1200, 400}, {1200, 800});
    town.street("tertiary", "The Strand", {1300, 0}, {1300, 400});
    town.road("residential", "Pear Tree Crescent",
              {{400, 1000}, {460, 1170}, {600, 1220}, {740, 1170}, {800, 1000}});
    town.road("unclassified", "Lighthouse Road",
              {{400, 0}, {420, -200}, {650, -380}, {950, -420}, {1150, -560}});
    const auto downs =
        town.road("secondary", "Downs Road",
                  {{0, 400}, {-250, 520}, {-330, 900}, {-100, 1350}, {400, 1600}, {950, 1700}});
    town.houses(downs, 18, 29, 3);
    town.road("service", "Manor Drive", {{-100, 1350}, {80, 1220}, {200, 1000}}, {{"access", "private"}});
    town.road("primary", "High Street", {{1000, 1000}, {1000, 1260}});
    town.roundabout("Westgate", {1000, 1300});
}

void plan_east_side(TownPlan& town) {
    town.street("tertiary", "Ferry Road", {2900, 100}, {3900, 100});
    town.street("residential", "Heron Street", {3100, 300}, {4100, 300});
    town.street("secondary", "Station Road", {3100, 500}, {4100, 500});
    town.street("residential", "Curlew Street", {3100, 700}, {4100, 700});
    town.street("residential", "Tern Street", {3300, 900}, {3900, 900});
    town.street("tertiary", "Esplanade", {3100, 100}, {3100, 700});
    town.street("primary", "Bay Avenue", {3300, 100}, {3300, 900});
    town.street("residential", "Elm Avenue", {3500, 100}, {3500, 900});
    town.street("residential", "Lime Avenue", {3700, 300}, {3700, 900});
    town.street("tertiary", "Park Avenue", {3900, 100}, {3900, 900});
    town.street("residential", "Birch Avenue", {4100, 300}, {4100, 700});
    town.road("residential", "Dune Crescent",
              {{3300, 100}, {3380, -110}, {3600, -190}, {3820, -110}, {3900, 100}});
    const auto heath = town.road("secondary", "Heath Road",
                                 {{4100, 500}, {4350, 680}, {4300, 1100}, {3850, 1320}, {3340, 1300}});
    town.houses(heath, 10, 21, -3);
    town.road("primary", "Bay Avenue", {{3300, 900}, {3300, 1260}});
    town.roundabout("Eastgate", {3300, 1300});
}

void plan_crossings(TownPlan& town) {
    const TownTags toll{
        {"ref", "M1"}, {"toll", "yes"}, {"oneway", "yes"}, {"maxspeed", "120"}, {"bridge", "yes"}};
    town.road("motorway", "Bay Bridge",
              {{1035, 1280}, {1500, 1250}, {2150, 1180}, {2800, 1250}, {3265, 1280}}, toll);
    town.road("motorway", "Bay Bridge",
              {{3265, 1320}, {2800, 1280}, {2150, 1210}, {1500, 1280}, {1035, 1320}}, toll);
    town.road("tertiary", "Old Tunnel", {{1200, 800}, {1650, 760}, {2650, 740}, {3100, 700}},
              {{"tunnel", "yes"}, {"maxheight", "2.4"}, {"maxspeed", "30"}});
    const TownTags ferry{{"route", "ferry"}, {"name", "Bay Ferry"},    {"foot", "yes"},
                         {"bicycle", "yes"}, {"motor_vehicle", "yes"}, {"duration", "00:03"}};
    town.curve({{1300, 0}, {1750, -130}, {2450, -90}, {2900, 100}}, ferry);
    town.road("unclassified", "Marsh Lane",
              {{1150, 2150}, {1600, 2080}, {2100, 2200}, {2600, 2070}, {3150, 2150}},
              {{"surface", "gravel"}});
}

void plan_bayhead(TownPlan& town) {
    const std::vector<PlanPoint> shore{{1000, 1340}, {950, 1700},  {1150, 2150}, {950, 2700},  {1250, 3250},
                                       {1750, 3400}, {2150, 3750}, {2650, 3500}, {3200, 3250}, {3400, 2700},
                                       {3150, 2150}, {3350, 1700}, {3300, 1340}};
    const auto bayhead = town.road("primary", "Bayhead Road", shore, {{"ref", "B7"}, {"maxspeed", "30"}});
    town.houses(bayhead, 10, 22, 4);
    town.houses(bayhead, 35, 61, 3);
    town.houses(bayhead, 41, 55, -2);
    town.houses(bayhead, 75, 91, 4);
}

void plan_west_country(TownPlan& town) {
    const auto moor =
        town.road("secondary", "Moor Road", {{-330, 900}, {-750, 1000}, {-1150, 1350}, {-1600, 1450}});
    const auto upland =
        town.road("tertiary", "Upland Road",
                  {{400, 1600}, {200, 2100}, {-100, 2500}, {-50, 3050}, {500, 3400}, {1250, 3250}},
                  {{"maxspeed", "30"}});
    const auto cliff = town.road("tertiary", "Cliff Road",
                                 {{420, -200}, {0, -330}, {-500, -200}, {-850, 300}, {-750, 1000}});
    town.road("unclassified", "Drove Road", {{-1150, 1350}, {-1000, 1900}, {-600, 2150}, {-100, 2500}});
    town.road("unclassified", "Brook Lane", {{-100, 2500}, {450, 2680}, {950, 2700}});
    town.houses(moor, 11, 22, 3);
    town.houses(upland, 19, 32, 3);
    town.houses(upland, 19, 27, -2);
    town.houses(cliff, 5, 24, -4);
    town.houses(cliff, 11, 22, 1);
}

void plan_east_country(TownPlan& town) {
    const auto vale =
        town.road("secondary", "Vale Road", {{4350, 680}, {4850, 780}, {5300, 1150}, {5800, 1200}});
    const auto ridge =
        town.road("tertiary", "Ridge Road",
                  {{3850, 1320}, {4100, 1850}, {4500, 2300}, {4400, 2900}, {3900, 3300}, {3200, 3250}},
                  {{"maxspeed", "30"}});
    const auto beach = town.road("tertiary", "Beach Road",
                                 {{3820, -110}, {4250, -330}, {4750, -150}, {4950, 300}, {4850, 780}});
    town.road("unclassified", "Quarry Road", {{5300, 1150}, {5250, 1700}, {4900, 2000}, {4500, 2300}});
    town.road("unclassified", "Hollow Lane", {{3400, 2700}, {3950, 2600}, {4500, 2300}});
    town.houses(vale, 11, 22, -3);
    town.houses(ridge, 18, 33, -4);
    town.houses(beach, 5, 27, 3);
}

}  // namespace

std::string sample_town_map() {
    TownPlan town;
    plan_west_side(town);
    plan_east_side(town);
    plan_crossings(town);
    plan_bayhead(town);
    plan_west_country(town);
    plan_east_country(town);
    return town.xml();
}

std::array<Coordinate, 2> sample_town_trip() {
    return {TownPlan::coordinate_of({700, 400}), TownPlan::coordinate_of({3600, 500})};
}

}  // namespace sidestep
