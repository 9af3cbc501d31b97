#pragma once

#include <doctest/doctest.h>

#include <array>
#include <vector>

#include "router/search/route/route.hpp"
#include "router/search/table/table.hpp"
#include "router/verify/plain_dijkstra.hpp"
#include "router/verify/random_requests.hpp"
#include "router/verify/stated_query.hpp"

namespace sidestep {

/// Random stops, with plain Dijkstra's weight between each two that differ.
struct JudgedTable {
    struct Cell {
        std::size_t from;
        std::size_t to;
        Weight weight;
    };

    JudgedTable(const Engine& engine, const StatedRules& stated, RandomRequests& random, std::size_t side)
        : judge{engine.catalog(), engine.graph(), stated} {
        while (stops.size() < side)
            stops.push_back(random.waypoint(rules_of(engine.catalog(), stated)).value());
        for (std::size_t from = 0; from < side; ++from)
            for (std::size_t to = 0; to < side; ++to)
                if (stops[from].location != stops[to].location)
                    cells.push_back({from, to, judge.weight(stops[from], stops[to])});
    }

    /// Holds every cell of the table, and the route for it, to the judge.
    void check(const Query& query) const {
        auto rows = stops;
        auto columns = stops;
        const std::vector<Cost> table = find_table(query, rows, columns);
        for (const Cell& cell : cells) {
            std::array ends{stops[cell.from], stops[cell.to]};
            const auto route = find_route(query, ends, true);
            const Weight weight = route ? route->front().cost.weight : unreachable;
            REQUIRE(table[cell.from * stops.size() + cell.to].weight == weight);
            // Where there is no route, the search may have moved the ends off a small component.
            if (ends[0].location == ends[1].location) continue;
            const bool has_moved = ends[0].departures != stops[cell.from].departures ||
                                   ends[1].arrivals != stops[cell.to].arrivals;
            REQUIRE(weight ==
                    (has_moved && cell.weight == unreachable ? judge.weight(ends[0], ends[1]) : cell.weight));
            if (route) REQUIRE(judge.fault_in(route->front(), ends[0], ends[1]) == "");
        }
    }

    PlainDijkstra judge;
    std::vector<Waypoint> stops;
    std::vector<Cell> cells;
};

}  // namespace sidestep
