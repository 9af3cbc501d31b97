// Routes and tables under rows with dates, against the Dijkstra that keeps a clock.

#include <doctest/doctest.h>

#include <deque>
#include <map>

#include "router/live/live_roads.hpp"
#include "router/search/route/route.hpp"
#include "router/search/table/table.hpp"
#include "router/verify/stated_query.hpp"
#include "router/verify/timed_dijkstra.hpp"
#include "tests/live/random_rows.hpp"
#include "tests/support/random_town.hpp"

namespace sidestep {
namespace {

using Minutes = std::chrono::minutes;

/// The costs at each moment, from a graph that has just the rows that hold then. Rows switch on whole
/// minutes.
class Snapshots {
public:
    Snapshots(const Engine& stored, const StatedRules& stated, const std::vector<RoadSpeed>& rows)
        : stored_{stored}, stated_{stated}, rows_{rows} {}

    Cost cost_of(NodePart part, UtcTime time) {
        auto& known = by_minute_[std::chrono::floor<Minutes>(time)];
        if (!known) {
            std::vector<RoadSpeed> holding = rows_;
            std::erase_if(holding,
                          [&](const RoadSpeed& row) { return time < row.from || row.until <= time; });
            const Engine& engine = engines_.emplace_back(
                stored_, Traffic{layers_of(stored_.dataset(), holding, RowKind::works)});
            known.emplace(stored_.catalog(), engine.graph(), stated_);
        }
        return known->cost_of(part.node, part.from, part.to);
    }

private:
    const Engine& stored_;
    const StatedRules& stated_;
    const std::vector<RoadSpeed>& rows_;
    std::deque<Engine> engines_;
    std::map<UtcTime, std::optional<PlainRules>> by_minute_;
};

struct Tally {
    std::size_t cells = 0;
    std::size_t changed = 0;
    /// The judge can pass a road at two times: at an end of the path, as a copy, or from a private road.
    /// Routes take it as closed once they have found it so. This counts the cells where that matters, by
    /// whether a stop has a row.
    std::array<std::size_t, 2> other_weights{};
    std::size_t other_durations = 0;
};

void check_dated_rows(const Dataset& dataset, std::uint64_t seed, std::size_t row_count, std::size_t side,
                      Tally& tally) {
    RandomRequests random{dataset.catalog(), dataset.graph(), seed};
    StatedRules stated =
        random.chance(0.5) ? random.stated_rules() : StatedRules::preset(dataset.catalog(), 0);
    if (seed % 3 == 2) random.add_penalties(stated);
    // A dated speed under a discouraged label is rounded twice, so weights could differ by a tick.
    stated.discourage.clear();
    const UtcTime start = std::chrono::floor<Minutes>(random.time().moment);
    stated.time = TravelTime{start, seed % 4 == 3};
    std::vector<RoadSpeed> rows = random_rows(dataset.graph(), random, row_count, 0.8);
    for (RoadSpeed& row : rows) {
        row.from = start + Minutes{random.below(16)} - Minutes{10};
        row.until = row.from + Minutes{random.chance(0.2) ? 600 : 4 + random.below(8)};
    }

    LiveRoads roads{dataset, {.speed_files = {"works"}}};
    roads.set_rows(0, {rows});
    const TimeWindow window = stated.time->is_arrival ? TimeWindow{start - Minutes{120}, start}
                                                      : TimeWindow{start, start + Minutes{120}};
    const auto engine = roads.state()->engine_for({window});
    const StatedQuery asked{*engine, stated};
    const StatedQuery without{*roads.stored(), stated};
    Snapshots snapshots{*roads.stored(), stated, rows};
    const TimedDijkstra judge{dataset.catalog(), dataset.graph(), stated,
                              [&](NodePart part, UtcTime time) { return snapshots.cost_of(part, time); }};

    std::vector<Waypoint> stops;
    while (stops.size() < side) stops.push_back(random.waypoint(asked.query().rules).value());
    const auto table_of = [&](const Query& query) {
        auto sources = stops;
        auto targets = stops;
        return find_table(query, sources, targets);
    };
    const std::vector<Cost> table = table_of(asked.query());
    const std::vector<Cost> usual = table_of(without.query());
    for (std::size_t cell = 0; cell < table.size(); ++cell) {
        std::array ends{stops[cell / side], stops[cell % side]};
        if (ends[0].location == ends[1].location) continue;
        INFO("seed ", seed, ", cell ", cell);
        const Cost expected = judge.cost(ends[0], ends[1]);
        const auto route = find_route(asked.query(), ends, false);
        REQUIRE(table[cell].weight == (route ? route->front().cost.weight : unreachable));
        // Where there is no route, the search may have moved an end.
        if (ends[0].location == ends[1].location) continue;
        // On a part of a slowed road, the clock keeps a weight that the judge rounds down.
        const std::string fault = route ? judge.fault_in(route->front(), ends[0], ends[1]) : "";
        REQUIRE((fault.empty() || fault.starts_with("its cost")));
        const Weight judged = (expected.is_finite() ? expected : judge.cost(ends[0], ends[1])).weight;
        const bool is_same = table[cell].weight - judged <= 2;
        const bool has_row_at_end = std::ranges::any_of(rows, [&](const RoadSpeed& row) {
            return std::ranges::count(ends, dataset.graph().road_of(row.node), &Waypoint::road) > 0;
        });
        tally.other_weights[has_row_at_end] += !is_same;
        ++tally.cells;
        tally.changed += table[cell] != usual[cell];
        tally.other_durations += is_same && expected.is_finite() && table[cell].duration != expected.duration;
    }
}

TEST_CASE("a dated row counts at the time when the vehicle gets there, in tables and routes") {
    Tally tally;
    for (std::uint64_t seed = 0; seed < 12; ++seed) {
        // The judge's hourly paces do not know which roads have a dated speed, so no town is calibrated.
        const BuiltMap town = random_town(seed, seed % 3 != 0);
        for (std::uint64_t round = 0; round < 4; ++round)
            check_dated_rows(town.dataset, 4 * seed + round, 25, 6, tally);
    }
    const BuiltMap town = build_map({made_up_town_map()}, Stage::with_core);
    for (std::uint64_t seed = 0; seed < 4; ++seed) check_dated_rows(town.dataset, seed, 150, 8, tally);
    CHECK(tally.changed > tally.cells / 5);
    CHECK(tally.other_weights[0] + tally.other_weights[1] < tally.cells / 100);
    // Paths of one weight can differ in duration.
    CHECK(tally.other_durations < tally.cells / 100);
}

TEST_CASE("dated rows give exactly Dijkstra's weights where each road has one time") {
    Tally tally;
    const BuiltMap city = build_map({grid_city_map()}, Stage::with_core);
    REQUIRE(city.dataset.graph().copied.empty());
    for (std::uint64_t seed = 0; seed < 4; ++seed) check_dated_rows(city.dataset, seed, 3000, 5, tally);
    CHECK(tally.changed > tally.cells / 5);
    CHECK(tally.other_weights[0] == 0);
}

TEST_CASE("dated rows agree with Dijkstra on a real map" * doctest::skip(!has_real_maps())) {
    Tally tally;
    const BuiltMap map = build_map({real_map("krems").value()}, Stage::with_core);
    for (std::uint64_t seed = 0; seed < 8; ++seed) check_dated_rows(map.dataset, seed, 120, 10, tally);
    CHECK(tally.changed > tally.cells / 5);
    CHECK(tally.other_weights[0] + tally.other_weights[1] < tally.cells / 100);
    CHECK(tally.other_durations < tally.cells / 100);
}

}  // namespace
}  // namespace sidestep
