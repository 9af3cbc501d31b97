#include <doctest/doctest.h>

#include <nlohmann/json.hpp>

#include <random>

#include "router/verify/verify.hpp"
#include "tests/support/town.hpp"

// Opening hours, seasons, older tags, ended conditions and ferries' lines. 2027-03-01 is a Monday.

namespace sidestep {
namespace {

/// The way `ab` is a short cut, by default in Bavaria.
Sketch with_detour(const SketchTags& tags, double lon = 11.5, double lat = 48.5) {
    Sketch sketch{R"(
        s-a-m-b-t
          |   |
          x---y)"};
    return sketch.origin(lon, lat).step(1000).way("sa").way("bt").way("amb", tags).way("axyb");
}

/// The way `ab` is the only crossing.
Sketch only_crossing(const SketchTags& tags) {
    Sketch sketch{"s-a---b-t"};
    return sketch.origin(11.5, 48.5).way("sa").way("bt").way("ab", tags);
}

/// A mark for each time, where an empty one is none: `+` if a route and a table take the way `ab`, and else
/// `-`.
std::string takes_ab(const Sketch& sketch, std::initializer_list<std::string> times,
                     const std::string& vehicle = "driving", const std::string& options = "") {
    const Town town = sketch.build();
    std::string marks;
    for (const std::string& time : times) {
        const std::string query = fmt::format("{}&depart_at={}", options, time);
        const Drive drive = town.route("s", "t", query, vehicle);
        marks += drive.nodes == "sambt" || drive.nodes == "sabt" ? '+' : '-';
        const auto cell =
            town.get(fmt::format("/table/v1/{}/{{st}}?{}", vehicle, query)).json()["durations"][0][1];
        CHECK((cell.is_null() ? 0 : cell.get<double>()) == doctest::Approx(drive.duration).epsilon(0.001));
    }
    return marks;
}

const std::initializer_list<std::string> untimed_noon_night{"", "2027-03-01T12:00", "2027-03-01T23:00"};
const std::initializer_list<std::string> untimed_july_january{"", "2027-07-15T12:00", "2027-01-15T12:00"};

TEST_CASE("gates, streets and paths shut outside their opening hours") {
    const std::pair<std::string, std::string> by_day{"opening_hours", "06:00-20:00"};
    const auto past_node = [](const SketchTags& tags, const std::string& vehicle = "driving") {
        return takes_ab(with_detour({}).node("m", tags), untimed_noon_night, vehicle);
    };
    CHECK(past_node({{"barrier", "gate"}, by_day}) == "-+-");
    CHECK(past_node({{"barrier", "gate"}, by_day, {"opening_hours:psv", "24/7"}}, "bus") == "+++");
    CHECK(past_node({{"barrier", "gate"}, {"opening_hours", "Mo-Su 00:00-24:00"}}) == "+++");
    CHECK(past_node({{"barrier", "gate"}, {"opening_hours", "when staffed"}}) == "---");
    CHECK(past_node({{"barrier", "toll_booth"}, by_day}) == "+++");
    CHECK(past_node({{"amenity", "parking"}, by_day}) == "+++");
    CHECK(takes_ab(with_detour({by_day, {"amenity", "marketplace"}}), untimed_noon_night) == "+++");
    for (const char* profile : {"foot", "bicycle"})
        CHECK(takes_ab(with_detour({{"highway", "path"}, {profile, "yes"}, by_day}).profile(profile),
                       untimed_noon_night, profile) == "-+-");
}

TEST_CASE("a ferry's hours bind only a request with a time") {
    const auto ferry = [](const char* hours) {
        return only_crossing({{"route", "ferry"}, {"opening_hours", hours}});
    };
    CHECK(takes_ab(ferry("07:00-18:00"), untimed_noon_night) == "++-");
    CHECK(takes_ab(ferry(R"(07:00-18:00 "on demand")"), untimed_noon_night, "emergency") == "++-");
    CHECK(takes_ab(ferry("see the timetable"), untimed_noon_night) == "+++");
    CHECK(takes_ab(ferry("Oct-Mar 09:00-16:00; Apr-Sep 06:00-22:00"), {""}, "driving", "avoid=seasonal") ==
          "+");
    CHECK(takes_ab(ferry("May-Sep 06:00-22:00"), {""}, "driving", "avoid=seasonal") == "-");
}

TEST_CASE("highway:conditional changes who may use a street") {
    const SketchTags for_walkers{{"highway:conditional", "pedestrian @ (10:00-20:00)"}};
    CHECK(takes_ab(with_detour(for_walkers), untimed_noon_night) == "--+");
    CHECK(takes_ab(with_detour(for_walkers).profile("foot"), untimed_noon_night, "foot") == "+++");
    CHECK(takes_ab(with_detour({{"highway:conditional", "construction @ (2027 Jan)"}}).profile("foot"),
                   {"2027-07-15T12:00", "2027-01-15T12:00"}, "foot") == "+-");
    CHECK(takes_ab(
              only_crossing({{"highway", "pedestrian"}, {"highway:conditional", "service @ (20:00-06:00)"}}),
              {"2027-03-01T12:00", "2027-03-01T23:00"}) == "-+");
}

TEST_CASE("the older tags for hours qualify a ban, or else close the road") {
    const auto by_night = [](SketchTags tags, const std::string& vehicle) {
        tags.insert(tags.end(),
                    {{"hour_on", "22"}, {"hour_off", "6:00:00"}, {"day_on", "Monday"}, {"day_off", "Fr"}});
        return takes_ab(with_detour(tags), {"", "2027-03-01T12:00", "2027-03-01T23:00", "2027-03-06T23:00"},
                        vehicle);
    };
    CHECK(by_night({{"hgv", "no"}}, "truck") == "-+-+");
    CHECK(by_night({{"hgv", "no"}}, "driving") == "++++");
    CHECK(by_night({{"bicycle", "no"}}, "driving") == "-+-+");
    CHECK(by_night({{"maxweight", "7.5"}}, "truck") == "----");
    CHECK(takes_ab(with_detour({{"access", "no"}, {"date_on", "11-01"}, {"date_off", "04-30"}}),
                   untimed_july_january) == "-+-");
    CHECK(takes_ab(with_detour({{"access", "no"}, {"hour_on", "8.00 - 17.00"}, {"hour_off", "9.00 - 18.00"}}),
                   untimed_noon_night) == "---");
    CHECK(takes_ab(with_detour({}).restriction({{"restriction", "no_straight_on"},
                                                {"hour_on", "07:00;22:00"},
                                                {"hour_off", "09:00;24:00"},
                                                {"from", "sa"},
                                                {"via", "a"},
                                                {"to", "amb"}}),
                   untimed_noon_night) == "-+-");
}

TEST_CASE("a season follows the hemisphere, unless dates say when it is") {
    CHECK(takes_ab(with_detour({{"seasonal", "summer"}}), untimed_july_january) == "-+-");
    CHECK(takes_ab(with_detour({{"seasonal", "summer"}}, 170, -44), untimed_july_january) == "--+");
    CHECK(takes_ab(with_detour({{"seasonal", "spring;summer;autumn"}}), untimed_july_january) == "-+-");
    CHECK(takes_ab(with_detour({{"seasonal", "summer"}}), {"2027-07-15T12:00"}, "driving",
                   "avoid=seasonal") == "-");
    CHECK(takes_ab(with_detour({{"seasonal", "yes"}}), untimed_july_january) == "---");
    CHECK(takes_ab(with_detour({{"vehicle:conditional", "no @ winter"}}), untimed_july_january) == "-+-");
    CHECK(takes_ab(with_detour({{"seasonal", "yes"}, {"vehicle:conditional", "no @ (Nov-May)"}}),
                   untimed_july_january) == "-+-");
    CHECK(takes_ab(with_detour({{"seasonal", "yes"}, {"vehicle:conditional", "yes @ (Jun-Sep)"}}),
                   untimed_july_january) == "-+-");
    CHECK(takes_ab(with_detour({{"seasonal", "yes"}, {"hgv:conditional", "no @ (Mar-Apr)"}}),
                   untimed_july_january) == "---");
}

TEST_CASE("a toll by the hour is none outside its hours") {
    CHECK(takes_ab(with_detour({{"toll:conditional", "yes @ (06:00-20:00)"}}), untimed_noon_night, "driving",
                   "avoid=toll") == "--+");
    CHECK(takes_ab(with_detour({}).node(
                       "m", {{"barrier", "toll_booth"}, {"toll:conditional", "no @ (20:00-06:00)"}}),
                   untimed_noon_night, "driving", "avoid=toll") == "--+");
}

TEST_CASE("a condition that ended before the map was made binds only a request for its time") {
    const std::string ended = " @ (2019 Mar 01-2019 Jun 30)";
    const std::initializer_list<std::string> times{"", "2027-03-01T12:00", "2019-04-01T12:00"};
    CHECK(takes_ab(with_detour({{"vehicle:conditional", "no" + ended}}), times) == "++-");
    CHECK(takes_ab(with_detour({{"maxweight:conditional", "3.5" + ended}}), times, "truck") == "++-");
    CHECK(takes_ab(with_detour({{"access", "no"}, {"access:conditional", "yes" + ended}}), times, "driving",
                   "allow=seasonal,part_time_access") == "--+");
    CHECK(takes_ab(with_detour({}).node("m", {{"barrier", "gate"}, {"access:conditional", "no" + ended}}),
                   times) == "++-");
    CHECK(takes_ab(with_detour({}).restriction({{"restriction:conditional", "no_straight_on" + ended},
                                                {"from", "sa"},
                                                {"via", "a"},
                                                {"to", "amb"}}),
                   times) == "++-");
    CHECK(takes_ab(with_detour({{"vehicle:conditional", "no @ (2019 Mar 01-2099 Jun 30)"}}), times) == "---");
}

TEST_CASE("a region's holiday binds only that region, where the map has its boundary") {
    const auto in = [](const char* region) {
        Sketch sketch{R"(
            p         q
             s-a-m-b-t
               x---y
            u         v)"};
        sketch.origin(11.5, 48.5)
            .way("sa")
            .way("bt")
            .way("amb", {{"vehicle:conditional", "no @ PH"}})
            .way("axyb");
        sketch.bare_way("pqvup").relation(
            {{"boundary", "administrative"}, {"ISO3166-2", region}, {"outer", "pqvup"}});
        // Epiphany is a holiday in Bavaria, Women's Day in Berlin, and Unity Day in both.
        return takes_ab(sketch,
                        {"2027-01-06T12:00", "2027-03-08T12:00", "2027-10-03T12:00", "2027-06-09T12:00"});
    };
    CHECK(in("DE-BY") == "-+-+");
    CHECK(in("DE-BE") == "+--+");
    CHECK(in("DE-ZZ") == "---+");
}

TEST_CASE("searches agree with plain Dijkstra under hours, timed tolls and ended bans") {
    const std::string mornings = " @ (00:00-12:00)";
    const std::vector<SketchTags> kinds{
        {},
        {},
        {{"route", "ferry"}, {"duration", "1"}, {"opening_hours", "08:00-18:00"}},
        {{"opening_hours", "06:00-20:00"}},
        {{"toll:conditional", "yes" + mornings}},
        {{"highway:conditional", "pedestrian" + mornings}},
        {{"seasonal", "summer"}},
        {{"access:conditional", "no @ (2019)"}}};
    const std::string letters = "abcdefghijklmnopqrstuvwxy";
    for (const std::uint64_t seed : {1, 2}) {
        std::mt19937_64 random{seed};
        Sketch sketch{"a b c d e\nf g h i j\nk l m n o\np q r s t\nu v w x y"};
        for (std::size_t at = 0; at < letters.size(); ++at)
            for (const std::size_t next : {at % 5 < 4 ? at + 1 : letters.size(), at + 5})
                if (next < letters.size())
                    sketch.way(std::string{letters[at], letters[next]}, kinds[random() % kinds.size()]);
        const Verification result = verify_searches(sketch.build(Stage::with_core).dataset, 400, seed);
        CHECK(result.routes > 100);
        for (const std::string& disagreement : result.disagreements) FAIL_CHECK(disagreement);
    }
}

Sketch with_lines(const SketchTags& own, std::initializer_list<SketchTags> lines) {
    SketchTags ferry = own;
    ferry.emplace_back("route", "ferry");
    Sketch sketch = only_crossing(ferry);
    for (SketchTags line : lines) {
        line.insert(line.end(), {{"type", "route"}, {"route", "ferry"}, {"member", "ab"}});
        sketch.relation(line);
    }
    return sketch;
}

TEST_CASE("a ferry takes from its line what its own tags do not say") {
    const auto crosses = [](const SketchTags& own, const SketchTags& line,
                            const std::string& vehicle = "driving") {
        return takes_ab(with_lines(own, {line}), untimed_noon_night, vehicle);
    };
    CHECK(crosses({}, {{"motor_vehicle", "no"}}) == "---");
    CHECK(crosses({}, {{"foot", "yes"}}) == "---");
    CHECK(crosses({{"foot", "yes"}}, {{"motorcar", "yes"}}) == "+++");
    CHECK(crosses({{"motor_vehicle", "no"}}, {{"motorcar", "yes"}}) == "---");
    CHECK(crosses({{"motor_vehicle", "yes"}}, {{"motorcar", "no"}, {"opening_hours", "Su"}}) == "+++");
    CHECK(crosses({{"motor_vehicle", "yes"}}, {{"hgv", "no"}}, "truck") == "---");
    CHECK(crosses({}, {{"maxweight", "12"}}, "truck") == "---");
    CHECK(crosses({{"maxweight", "44"}}, {{"maxweight", "12"}}, "truck") == "+++");
    CHECK(crosses({}, {{"opening_hours", "06:00-20:00"}}) == "++-");
    const Town slow = with_lines({{"foot", "yes"}}, {{{"motorcar", "yes"}, {"duration", "02:00"}}}).build();
    CHECK(slow.route("s", "t").duration == doctest::Approx(7200 + 600).epsilon(0.02));
}

TEST_CASE("a crossing is as open to each vehicle as the most open of its lines") {
    const Sketch shared = with_lines({}, {{{"motor_vehicle", "no"}},
                                          {{"hgv", "no"}, {"opening_hours", "06:00-20:00"}},
                                          {{"maxweight", "20"}, {"opening_hours", "20:00-24:00"}}});
    CHECK(takes_ab(shared, {"", "2027-03-01T12:00", "2027-03-01T23:00", "2027-03-01T03:00"}) == "+++-");
    CHECK(takes_ab(shared, untimed_noon_night, "truck") == "---");
    CHECK(takes_ab(shared, untimed_noon_night, "truck", "weight=18") == "+-+");

    const auto seconds = [](const Sketch& sketch) { return Town{sketch.build()}.route("s", "t").duration; };
    CHECK(seconds(with_lines({}, {{{"interval", "04:00"}}, {{"interval", "01:00"}}})) ==
          seconds(with_lines({{"interval", "01:00"}}, {})));
}

}  // namespace
}  // namespace sidestep
