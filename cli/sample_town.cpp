#include "cli/sample_town.hpp"

#include <fmt/core.h>

#include <cmath>
#include <map>
#include <numbers>
#include <vector>

namespace sidestep {
namespace {

/// Metres east and north on the town's plan. Ways meet where they share a spot.
using Spot = std::pair<double, double>;
using TownTags = std::vector<std::pair<std::string_view, std::string_view>>;

/// Bends the plan a little, as the land would, and sets it in the open Atlantic.
Coordinate place_of(const Spot& spot) {
    const auto [east, north] = spot;
    const double x = east + 55 * std::sin(north / 430 + east / 900);
    const double y = north + 60 * std::sin(east / 520) + 20 * std::sin(north / 260);
    return Coordinate::from_degrees(-30 + x / 85'180, 40 + y / metres_per_degree);
}

/// A Catmull-Rom curve through `spots`.
std::vector<Spot> curve_through(const std::vector<Spot>& spots) {
    constexpr int steps = 8;
    std::vector<Spot> curve;
    for (std::size_t at = 0; at + 1 < spots.size(); ++at)
        for (int step = 0; step < steps; ++step) {
            const double t = static_cast<double>(step) / steps;
            const auto along = [&](double Spot::*axis) {
                const double a = spots[at == 0 ? 0 : at - 1].*axis, b = spots[at].*axis;
                const double c = spots[at + 1].*axis, d = spots[std::min(at + 2, spots.size() - 1)].*axis;
                return b + t / 2 * (c - a + t * (2 * a - 5 * b + 4 * c - d + t * (3 * (b - c) + d - a)));
            };
            curve.emplace_back(along(&Spot::first), along(&Spot::second));
        }
    curve.push_back(spots.back());
    return curve;
}

class TownPlan {
public:
    void way(const std::vector<Spot>& spots, const TownTags& tags) {
        ways_ += fmt::format(R"(<way id="{}">)", ++way_count_);
        for (const auto& [east, north] : spots) {
            const auto [node, is_new] =
                ids_.try_emplace({std::round(east), std::round(north)}, ids_.size() + 1);
            const Coordinate place = place_of(node->first);
            if (is_new)
                nodes_ += fmt::format("<node id=\"{}\" lon=\"{:.7f}\" lat=\"{:.7f}\"/>\n", node->second,
                                      place.lon(), place.lat());
            ways_ += fmt::format(R"(<nd ref="{}"/>)", node->second);
        }
        for (const auto& [key, value] : tags) ways_ += fmt::format(R"(<tag k="{}" v="{}"/>)", key, value);
        ways_ += "</way>\n";
    }

    void road(std::string_view kind, std::string_view name, const std::vector<Spot>& spots,
              TownTags tags = {}) {
        tags.insert(tags.end(), {{"highway", kind}, {"name", name}});
        way(curve_through(spots), tags);
    }

    /// Runs due east or north, with a spot every 100 m for other streets to meet.
    void street(std::string_view kind, std::string_view name, Spot from, Spot to) {
        std::vector<Spot> spots{from};
        while (from != to) {
            (from.first < to.first ? from.first : from.second) += 100;
            spots.push_back(from);
        }
        way(spots, {{"highway", kind}, {"name", name}});
    }

    /// Has a radius of 40 m, and a spot every 30 degrees.
    void roundabout(std::string_view name, Spot centre) {
        std::vector<Spot> ring;
        for (int step = 0; step <= 12; ++step)
            ring.emplace_back(centre.first + 40 * std::cos(step * std::numbers::pi / 6),
                              centre.second + 40 * std::sin(step * std::numbers::pi / 6));
        way(ring, {{"highway", "primary"}, {"junction", "roundabout"}, {"name", name}});
    }

    std::string xml() const { return fmt::format("<osm version=\"0.6\">\n{}{}</osm>\n", nodes_, ways_); }

private:
    std::map<Spot, std::size_t> ids_;
    std::size_t way_count_ = 0;
    std::string nodes_;
    std::string ways_;
};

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
    town.road("unclassified", "Downs Road",
              {{0, 400}, {-250, 520}, {-330, 900}, {-100, 1350}, {400, 1600}, {950, 1700}});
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
    town.road("unclassified", "Heath Road",
              {{4100, 500}, {4350, 680}, {4300, 1100}, {3850, 1320}, {3340, 1300}});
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
    town.way(curve_through({{1300, 0}, {1750, -130}, {2450, -90}, {2900, 100}}), ferry);
    town.road("unclassified", "Marsh Lane",
              {{1150, 2150}, {1600, 2080}, {2100, 2200}, {2600, 2070}, {3150, 2150}},
              {{"surface", "gravel"}});
}

void plan_bayhead(TownPlan& town) {
    const std::vector<Spot> shore{{1000, 1340}, {950, 1700},  {1150, 2150}, {1000, 2750}, {1250, 3350},
                                  {1700, 3600}, {2000, 3900}, {2300, 3950}, {2600, 3800}, {3150, 3600},
                                  {3400, 2900}, {3150, 2150}, {3350, 1700}, {3300, 1340}};
    town.road("secondary", "Bayhead Road", shore, {{"ref", "B7"}, {"maxspeed", "30"}});
    town.road("residential", "The Green", {{2000, 3900}, {2100, 3700}, {2350, 3650}, {2600, 3800}});
    town.road("residential", "Boathouse Lane", {{2300, 3950}, {2350, 3650}, {2280, 3450}});
    town.road("track", "Quarry Track", {{1250, 3350}, {950, 3520}, {800, 3800}}, {{"surface", "dirt"}});
}

}  // namespace

std::string sample_town_map() {
    TownPlan town;
    plan_west_side(town);
    plan_east_side(town);
    plan_crossings(town);
    plan_bayhead(town);
    return town.xml();
}

std::array<Coordinate, 2> sample_town_trip() { return {place_of({700, 400}), place_of({3600, 500})}; }

}  // namespace sidestep
