#include <doctest/doctest.h>

#include <random>

#include "tests/extractor/drawn.hpp"

namespace sidestep {
namespace {

constexpr std::string_view three_by_three = R"(
        a b c

        d e f

        g h i)";
const std::vector<std::string> grid_streets{"ab", "bc", "de", "ef", "gh", "hi",
                                            "ad", "dg", "be", "eh", "cf", "fi"};

Sketch street_grid() {
    Sketch sketch{three_by_three};
    // Names keep the streets from being joined at the corners.
    for (const std::string& street : grid_streets) sketch.way(street, {{"name", street}});
    return sketch;
}

/// Every walk over `size` letters of the grid that never turns round.
std::vector<std::string> grid_walks(std::size_t size) {
    if (size == 1) return {"a", "b", "c", "d", "e", "f", "g", "h", "i"};
    std::vector<std::string> walks;
    for (const std::string& walk : grid_walks(size - 1))
        for (const std::string& street : grid_streets)
            for (const int end : {0, 1})
                if (street[end] == walk.back() && !walk.ends_with(std::string{street[1 - end], street[end]}))
                    walks.push_back(walk + street[1 - end]);
    return walks;
}

struct DrawnBan {
    std::string walk;
    bool is_only;
    bool is_for_trucks;

    SketchTags relation() const {
        const auto street = [&](std::size_t at) {
            return std::string{std::min(walk[at], walk[at + 1]), std::max(walk[at], walk[at + 1])};
        };
        SketchTags tags{{is_for_trucks ? "restriction:hgv" : "restriction",
                         is_only ? "only_straight_on" : "no_left_turn"},
                        {"from", street(0)},
                        {"to", street(walk.size() - 2)}};
        if (walk.size() == 3) tags.emplace_back("via", walk.substr(1, 1));
        for (std::size_t at = 1; at + 2 < walk.size(); ++at) tags.emplace_back("via", street(at));
        return tags;
    }

    bool forbids(std::string_view route) const {
        if (!is_only) return mentions(route, walk);
        for (auto at = route.find(walk.substr(0, 2)); at != std::string::npos;
             at = route.find(walk.substr(0, 2), at + 1))
            if (!walk.starts_with(route.substr(at, walk.size()))) return true;
        return false;
    }
};

}  // namespace

TEST_CASE("a ban takes one turn, and a prescription leaves one") {
    const auto map = extracted(street_grid()
                                   .restriction("no_left_turn", "de", "e", "be")
                                   .restriction("only_straight_on", "be", "e", "eh"));
    CHECK_FALSE(cost_along(map, "deb"));
    CHECK(may_drive(map, "def"));
    CHECK(may_drive(map, "feb"));
    CHECK(may_drive(map, "beh"));
    for (const char* turn : {"bed", "bef", "beb"}) CHECK_FALSE(cost_along(map, turn));
    CHECK(map.dataset.graph().copied.empty());
    CHECK(map.report.restrictions == 2);
}

TEST_CASE("no_entry and no_exit have several ways on one side") {
    const auto map = extracted(
        street_grid()
            .restriction(
                {{"restriction", "no_entry"}, {"from", "de"}, {"from", "be"}, {"via", "e"}, {"to", "ef"}})
            .restriction(
                {{"restriction", "no_exit"}, {"from", "eh"}, {"via", "e"}, {"to", "de"}, {"to", "be"}}));
    for (const char* turn : {"def", "bef", "hed", "heb"}) CHECK_FALSE(cost_along(map, turn));
    CHECK(may_drive(map, "hef"));
}

TEST_CASE("a ban with an exception stays as a turn for those excepted") {
    const auto map = extracted(street_grid().restriction(
        {{"restriction", "no_left_turn"}, {"except", "psv"}, {"from", "de"}, {"via", "e"}, {"to", "be"}}));
    CHECK_FALSE(may_drive(map, "deb"));
    CHECK(may_drive(map, "deb", "bus"));
}

TEST_CASE("two prescriptions from one road leave both turns") {
    const auto map = extracted(street_grid()
                                   .restriction("only_left_turn", "de", "e", "be")
                                   .restriction("only_straight_on", "de", "e", "ef"));
    CHECK(may_drive(map, "deb"));
    CHECK(may_drive(map, "def"));
    CHECK_FALSE(may_drive(map, "deh"));
}

TEST_CASE("where a way runs through the via node, the sign tells which turn is meant") {
    const auto map = extracted(
        Sketch{three_by_three}.way("def").way("beh").restriction("no_left_turn", "def", "e", "beh"));
    for (const char* turn : {"deb", "feh"}) CHECK_FALSE(may_drive(map, turn));
    for (const char* turn : {"deh", "feb", "def", "bef"}) CHECK(may_drive(map, turn));
}

TEST_CASE("no_u_turn from a way onto itself bans turning round and nothing else") {
    CHECK_FALSE(
        cost_along(extracted(Sketch{"a b"}.way("ab").restriction("no_u_turn", "ab", "b", "ab")), "aba"));
    for (const SketchTags& tags : {SketchTags{}, one_way})
        CHECK(may_drive(
            extracted(Sketch{"a b c"}.way("abc", tags).restriction("no_u_turn", "abc", "b", "abc")), "abc"));
}

TEST_CASE("a via way may be several roads, and via ways may be listed in any order") {
    const auto map = extracted(
        Sketch{three_by_three}.way("ad").way("fed").way("fi").way("ih").way("eb").way("ic").restriction(
            {{"restriction", "no_right_turn"}, {"from", "ad"}, {"via", "fi"}, {"via", "fed"}, {"to", "ih"}}));
    CHECK(map.dataset.graph().copied.size() == 3);
    CHECK_FALSE(cost_along(map, "adefih"));
    for (const char* route : {"adefic", "adeb", "defih", "befih", "hifeda"}) CHECK(may_drive(map, route));
}

TEST_CASE("a broken restriction binds no one, and is reported") {
    const auto map =
        extracted(street_grid()
                      .restriction("only_left_turn", "de", "e", "eZ")
                      .restriction("only_left_turn", "de", "e", "ab")
                      .restriction("only_left_turn", "de", "Z", "be")
                      .restriction("only_left_turn", "de", "hi", "cf")
                      .restriction({{"restriction", "only_left_turn"}, {"from", "de"}, {"to", "be"}})
                      .way("ce", one_way)
                      .restriction("only_left_turn", "de", "e", "ce"));
    for (const char* turn : {"deb", "def", "deh"}) CHECK(may_drive(map, turn));
    CHECK(map.report.restrictions == 0);
    CHECK(map.report.broken_restrictions == 6);
    CHECK(mentions(map.report.to_text(), "3  its members do not join up  (relation 2)"));
    CHECK(map.report.unread.empty());
}

TEST_CASE("under random overlapping restrictions, exactly the walks that break none are possible") {
    std::mt19937 random{7};
    const std::vector<std::vector<std::string>> shapes{grid_walks(3), grid_walks(4), grid_walks(5)};
    const std::vector<std::string> walks = grid_walks(7);
    int possible = 0;
    for (int round = 0; round < 25; ++round) {
        Sketch sketch = street_grid();
        std::vector<DrawnBan> bans;
        for (int count = 0; count < 12; ++count) {
            const auto& shape = shapes[random() % shapes.size()];
            const DrawnBan ban{shape[random() % shape.size()], count == 0, random() % 3 == 0};
            // Round a block, `to` touches both ends of the via and the relation would have two meanings.
            if (ban.walk.front() == ban.walk.back()) continue;
            sketch.restriction(bans.emplace_back(ban).relation());
        }
        const auto map = extracted(sketch);
        for (int count = 0; count < 150; ++count) {
            const std::string& walk = walks[random() % walks.size()];
            const bool is_truck = count % 2 == 0;
            const bool is_lawful = std::ranges::none_of(bans, [&](const DrawnBan& ban) {
                return (is_truck || !ban.is_for_trucks) && ban.forbids(walk);
            });
            CAPTURE(round);
            CAPTURE(walk);
            REQUIRE(may_drive(map, walk, is_truck ? "truck" : "driving") == is_lawful);
            possible += is_lawful ? 1 : 0;
        }
    }
    CHECK(possible > 500);
}

}  // namespace sidestep
