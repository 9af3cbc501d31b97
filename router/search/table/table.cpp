#include "router/search/table/table.hpp"

#include <algorithm>

#include "router/search/snap/snap.hpp"
#include "router/search/table/table_cells.hpp"

namespace sidestep {
namespace {

/// The rows or the columns: each waypoint as it snapped, then once more, moved, for those in a small
/// component. As in a route, a cell moves its waypoints only if there is no way between them as they are.
struct TableAxis {
    TableAxis(const Query& query, std::span<const Waypoint> snapped, Direction direction)
        : waypoints{snapped.begin(), snapped.end()}, moves(snapped.size()) {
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
    const Waypoint& result(std::size_t number) const {
        return waypoints[moves[number] != 0 ? connected[number] : number];
    }
    /// Whether a cell with some further waypoint could still move this one.
    bool may_yet_move(std::size_t number) const { return moves[number] == 0 && connected[number] != number; }
    void apply_moves(std::span<Waypoint> snapped) const {
        for (std::size_t number = 0; number < snapped.size(); ++number)
            if (moves[number] != 0) snapped[number] = result(number);
    }

    std::vector<Waypoint> waypoints;
    std::vector<Terminal> terminals;
    /// For each waypoint of the request, its moved twin or else itself, and whether a cell has used that.
    std::vector<std::size_t> connected;
    std::vector<std::uint8_t> moves;
};

/// The cells between the request's waypoints on two axes. Adds to the `moves` of both.
std::vector<Cost> cells_between(const Query& query, TableAxis& rows, TableAxis& columns) {
    std::vector<Cost> table = table_cells(query, rows.terminals, columns.terminals);

    const auto cell_at = [&](std::size_t row, std::size_t column) {
        return is_same_place(rows.waypoints[row], columns.waypoints[column])
                   ? Cost{}
                   : table[row * columns.size() + column];
    };
    // Closes the table up in place: a cell is written only after the cells at or beyond it that it depends
    // on.
    const std::size_t height = rows.moves.size();
    const std::size_t width = columns.moves.size();
    for (std::size_t row = 0; row < height; ++row)
        for (std::size_t column = 0; column < width; ++column) {
            Cost cost = cell_at(row, column);
            if (!cost.is_finite()) {
                cost = cell_at(rows.connected[row], columns.connected[column]);
                if (cost.is_finite()) rows.moves[row] = columns.moves[column] = 1;
            }
            table[row * width + column] = cost;
        }
    table.resize(height * width);
    return table;
}

}  // namespace

std::vector<Cost> find_table(const Query& query, std::span<Waypoint> sources, std::span<Waypoint> targets) {
    TableAxis rows{query, sources, Direction::forward};
    TableAxis columns{query, targets, Direction::backward};
    std::vector<Cost> table = cells_between(query, rows, columns);
    rows.apply_moves(sources);
    columns.apply_moves(targets);
    return table;
}

std::vector<Cost> TableBlocks::next(const Query& query) {
    const bool is_first = rows_done_ == 0;
    const std::span<Waypoint> block = block_at(rows_done_);
    rows_done_ += block.size();
    if (block.size() == sources_.size()) return find_table(query, block, targets_);

    if (is_first) snapped_targets_ = targets_;
    TableAxis rows{query, block, Direction::forward};
    TableAxis columns{query, snapped_targets_, Direction::backward};
    std::vector<Cost> table = cells_between(query, rows, columns);
    rows.apply_moves(block);
    if (!is_first) return table;

    columns.apply_moves(targets_);
    std::vector<std::size_t> undecided;
    for (std::size_t column = 0; column < targets_.size(); ++column)
        if (columns.may_yet_move(column)) undecided.push_back(column);
    if (!undecided.empty()) move_targets_for_later_rows(query, undecided);
    return table;
}

std::span<Waypoint> TableBlocks::block_at(std::size_t row) {
    return std::span{sources_}.subspan(row, std::min(block_rows_, sources_.size() - row));
}

/// Searches just these columns ahead of their turn, since a reply lists the targets before the later rows.
void TableBlocks::move_targets_for_later_rows(const Query& query, std::span<const std::size_t> columns) {
    std::vector<Waypoint> snapped;
    for (const std::size_t column : columns) snapped.push_back(snapped_targets_[column]);
    TableAxis axis{query, snapped, Direction::backward};
    for (std::size_t row = rows_done_; row < sources_.size() && std::ranges::count(axis.moves, 0) > 0;
         row += block_rows_) {
        TableAxis rows{query, block_at(row), Direction::forward};
        cells_between(query, rows, axis);
    }
    for (std::size_t number = 0; number < columns.size(); ++number)
        targets_[columns[number]] = axis.result(number);
}

}  // namespace sidestep
