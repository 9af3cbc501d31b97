#include "router/search/trip/leg_tables.hpp"

#include "router/search/graph/step_costs.hpp"
#include "router/search/table/table.hpp"
#include "router/search/table/table_cells.hpp"

namespace sidestep {

LegTables::LegTables(const Query& query, const std::vector<Waypoint>& stops, bool continue_straight,
                     std::size_t table_count, std::uint64_t span)
    : interval_{std::max(1.0, 1.0 * span / std::max<std::size_t>(table_count - 1, 1))} {
    for (const Waypoint& stop : stops) {
        service_ticks_.push_back(service_ticks_of(query.catalog(), stop.stop));
        const std::size_t count =
            continue_straight ? std::clamp<std::size_t>(stop.arrivals.size(), 1, max_sides) : 1;
        const std::size_t first = first_side_.back();
        first_side_.push_back(first + count);
        if (!continue_straight) continue;
        sides_.resize(first + count);
        for (std::size_t at = 0; at < stop.arrivals.size(); ++at)
            sides_[first + at % count].push_back(stop.arrivals[at]);
    }
    for (std::size_t table = 0; table < table_count; ++table) {
        Query then = query;
        if (auto& time = then.rules.time)
            time->moment = query.clock().after(time->moment, static_cast<std::uint64_t>(table * interval_));
        tables_.push_back(table_at(then, stops));
    }
}

std::vector<std::int64_t> LegTables::table_at(const Query& query, const std::vector<Waypoint>& stops) const {
    std::vector<Waypoint> sources = stops;
    std::vector<Waypoint> targets = stops;
    const std::vector<Cost> turning = find_table(query, sources, targets);
    std::vector<Terminal> departures;
    std::vector<Terminal> arrivals;
    for (const std::vector<Position>& side : sides_) {
        Terminal& departure = departures.emplace_back();
        for (const Position position : side) departure.options.push_back({position});
        arrivals.push_back(Terminal::at(query.graph(), query.rules, side, Direction::backward));
    }
    const std::vector<Cost> straight =
        sides_.empty() ? std::vector<Cost>{} : table_cells(query, departures, arrivals);

    const std::size_t width = first_side_.back();
    const bool is_forward = direction_of_time(query) == Direction::forward;
    std::vector<std::int64_t> table(width * width);
    const auto fill = [&](std::size_t from, std::size_t to) {
        const Cost free = turning[from * stops.size() + to];
        const std::int64_t moves = (sources[from].location != stops[from].location ? fault : 0) +
                                   (targets[to].location != stops[to].location ? fault : 0);
        for (std::size_t row = first_side_[from]; row < first_side_[from + 1]; ++row)
            for (std::size_t column = first_side_[to]; column < first_side_[to + 1]; ++column) {
                const Cost own = straight.empty() || free == Cost{} ? free : straight[row * width + column];
                table[is_forward ? row * width + column : column * width + row] =
                    own.is_finite()    ? moves + own.duration
                    : free.is_finite() ? moves + fault + free.duration
                                       : no_route;
            }
    };
    for (std::size_t from = 0; from < stops.size(); ++from)
        for (std::size_t to = 0; to < stops.size(); ++to) fill(from, to);
    return table;
}

LegTables::Sides LegTables::after(const Sides& before, std::size_t from, std::size_t to) const {
    Sides best;
    for (std::size_t side = 0; side < side_count(from); ++side)
        for (std::size_t next = 0; next < side_count(to); ++next)
            if (const Progress progress =
                    after(before[side], first_side_[from] + side, first_side_[to] + next, to);
                progress.cost < best[next].cost)
                best[next] = progress;
    return best;
}

}  // namespace sidestep
