#include "router/search/table/table.hpp"

#include "router/search/snap/snap.hpp"
#include "router/search/table/table_cells.hpp"

namespace sidestep {
namespace {

/// The rows or the columns: each waypoint as it snapped, then once more, moved, for those stranded on a
/// scrap. As in a route, a cell moves its waypoints only if there is no way between them as they are.
struct TableAxis {
    TableAxis(const Query& query, std::span<const Waypoint> snapped, Direction direction)
        : waypoints{snapped.begin(), snapped.end()} {
        const bool is_source = direction == Direction::forward;
        for (std::size_t number = 0; number < snapped.size(); ++number) {
            auto moved = move_off_small_component(query.graph(), query.rules, snapped[number],
                                                  is_source ? Role::source : Role::target);
            connected.push_back(moved ? waypoints.size() : number);
            if (moved) waypoints.push_back(std::move(*moved));
        }
        for (const Waypoint& waypoint : waypoints)
            terminals.push_back(Terminal::at(query.graph(), query.rules,
                                             is_source ? waypoint.departures : waypoint.arrivals, direction));
    }

    std::size_t size() const { return waypoints.size(); }

    std::vector<Waypoint> waypoints;
    std::vector<Terminal> terminals;
    /// For each waypoint of the request, its moved twin or else itself.
    std::vector<std::size_t> connected;
};

}  // namespace

std::vector<Cost> find_table(const Query& query, std::span<Waypoint> sources, std::span<Waypoint> targets) {
    const TableAxis rows{query, sources, Direction::forward};
    const TableAxis columns{query, targets, Direction::backward};
    std::vector<Cost> table = table_cells(query, rows.terminals, columns.terminals);

    const auto cell_at = [&](std::size_t row, std::size_t column) {
        return is_same_place(rows.waypoints[row], columns.waypoints[column])
                   ? Cost{}
                   : table[row * columns.size() + column];
    };
    // Closes the table up in place: a cell is written only after the cells at or beyond it that it depends
    // on.
    std::vector<std::uint8_t> source_moves(sources.size());
    std::vector<std::uint8_t> target_moves(targets.size());
    for (std::size_t row = 0; row < sources.size(); ++row)
        for (std::size_t column = 0; column < targets.size(); ++column) {
            Cost cost = cell_at(row, column);
            if (!cost.is_finite()) {
                cost = cell_at(rows.connected[row], columns.connected[column]);
                if (cost.is_finite()) source_moves[row] = target_moves[column] = 1;
            }
            table[row * targets.size() + column] = cost;
        }
    table.resize(sources.size() * targets.size());
    for (std::size_t row = 0; row < sources.size(); ++row)
        if (source_moves[row] != 0) sources[row] = rows.waypoints[rows.connected[row]];
    for (std::size_t column = 0; column < targets.size(); ++column)
        if (target_moves[column] != 0) targets[column] = columns.waypoints[columns.connected[column]];
    return table;
}

}  // namespace sidestep
