#include "router/search/table/table.hpp"

#include <tbb/parallel_for_each.h>

#include <algorithm>

#include "router/search/snap/resnap.hpp"
#include "router/search/table/table_cells.hpp"

namespace sidestep {
namespace {

/// Updates `served` to `used` if that is further from the stop. A reply gives each stop's furthest placement.
void keep_furthest(Waypoint& served, const Waypoint& nearest, const Waypoint& used) {
    if (used.location != nearest.location &&
        (served.location == nearest.location || used.metres > served.metres))
        served = used;
}

/// The rows or the columns that are searched: each stop at its nearest road, then the other placements.
class TableAxis {
public:
    TableAxis(const Query& query, std::span<const Waypoint> nearest, Role role)
        : has_gap(nearest.size()), query_{query}, role_{role}, lines_(nearest.size()) {
        stops_.reserve(nearest.size());
        for (const Waypoint& waypoint : nearest) {
            lines_[stops_.size()].fill(stops_.size());
            add_line(stops_.emplace_back(waypoint, role).at(query, Placement::nearest));
        }
        for (std::size_t stop = 0; stop < stops_.size(); ++stop) add_placement(stop, Placement::connected);
        first_lines_ = terminals.size();
    }

    /// Adds the remaining placements of some stops, which takes a search for each.
    void add_placements_of(const std::vector<std::size_t>& suspects) {
        tbb::parallel_for_each(suspects,
                               [&](std::size_t stop) { stops_[stop].at(query_, Placement::always_open); });
        for (const std::size_t stop : suspects)
            for (const Placement placement : {Placement::unconfined, Placement::always_open})
                add_placement(stop, placement);
    }

    bool has_added_lines() const { return terminals.size() > first_lines_; }

    Terminal terminal_under(const Query& query, std::size_t line) const {
        const bool is_source = role_ == Role::source;
        return Terminal::at(query.graph(), query.rules,
                            is_source ? waypoints[line]->departures : waypoints[line]->arrivals,
                            is_source ? Direction::forward : Direction::backward);
    }

    std::size_t line_of(std::size_t stop, Placement placement) const {
        return lines_[stop][index(placement)];
    }

    /// The terminals of the stops that have a gap. Those from `added` on came from `add_placements_of`.
    struct Gaps {
        std::vector<Terminal> terminals;
        std::size_t added = 0;
    };

    /// Leaves only the lines of the stops that have a gap to be searched.
    Gaps narrow_to_gaps() {
        std::vector<bool> is_kept(terminals.size());
        for (std::size_t stop = 0; stop < stops_.size(); ++stop)
            for (const std::size_t line : lines_[stop]) is_kept[line] = has_gap[stop];
        Gaps gaps;
        for (std::size_t line = 0; line < terminals.size(); ++line) {
            searched_as[line] = gaps.terminals.size();
            if (is_kept[line]) gaps.terminals.push_back(terminals[line]);
            if (line < first_lines_) gaps.added = gaps.terminals.size();
        }
        searched_count = gaps.terminals.size();
        return gaps;
    }

    void apply_moves(std::span<Waypoint> served) const {
        for (std::size_t stop = 0; stop < served.size(); ++stop)
            for (const std::size_t line : lines_[stop])
                if (is_used[line] != 0) keep_furthest(served[stop], *waypoints[stop], *waypoints[line]);
    }

    /// `waypoints`, `terminals` and `is_used` are indexed by line, which is a row or a column.
    std::vector<const Waypoint*> waypoints;
    std::vector<Terminal> terminals;
    std::vector<std::uint8_t> is_used;
    /// For each stop, whether one of its cells has no route.
    std::vector<bool> has_gap;
    /// Each line's position in the last search, and how many lines that had.
    std::vector<std::size_t> searched_as;
    std::size_t searched_count = 0;

private:
    void add_line(const Waypoint& waypoint) {
        waypoints.push_back(&waypoint);
        terminals.push_back(terminal_under(query_, terminals.size()));
        is_used.push_back(0);
        searched_as.push_back(searched_count++);
    }

    void add_placement(std::size_t stop, Placement placement) {
        const Waypoint& waypoint = stops_[stop].at(query_, placement);
        if (&waypoint == waypoints[line_of(stop, placement)]) return;
        std::fill(lines_[stop].begin() + index(placement), lines_[stop].end(), waypoints.size());
        add_line(waypoint);
    }

    const Query& query_;
    Role role_;
    std::vector<Placements> stops_;
    /// For each stop, the line of each `Placement`.
    std::vector<std::array<std::size_t, 4>> lines_;
    /// How many lines the first search had.
    std::size_t first_lines_ = 0;
};

/// The cost between two stops in the first of `attempts` that has a route. `costs` is the result of the last
/// search.
Cost first_route(TableAxis& rows, TableAxis& columns, std::span<const Cost> costs,
                 std::span<const Attempt> attempts, std::size_t source, std::size_t target) {
    for (const Attempt attempt : attempts) {
        const std::size_t row = rows.line_of(source, attempt.from);
        const std::size_t column = columns.line_of(target, attempt.to);
        const Cost cost =
            is_same_place(*rows.waypoints[row], *columns.waypoints[column])
                ? Cost{}
                : costs[rows.searched_as[row] * columns.searched_count + columns.searched_as[column]];
        if (!cost.is_finite()) continue;
        rows.is_used[row] = columns.is_used[column] = 1;
        return cost;
    }
    rows.has_gap[source] = columns.has_gap[target] = true;
    return no_way;
}

/// Finds the waypoints of one axis that have a cell with no route and may be its cause. One waypoint that is
/// cut off gives such a cell to every waypoint of the other axis. A route to or from a thoroughfare
/// (`is_thoroughfare`) rules those out without a search for each.
class Suspects {
public:
    Suspects(const TableAxis& own, const TableAxis& other, Role role)
        : own_{own}, other_{other}, is_rows_{role == Role::source} {
        for (std::size_t stop = 0; stop < own.has_gap.size(); ++stop)
            if (own.has_gap[stop]) stops_.push_back(stop);
    }

    std::vector<std::size_t> find(const Query& query, std::span<const Cost> table) && {
        query.rules.time ? clear_by_search(with_all_timed_bans(query)) : clear_by_table(query, table);
        return std::move(stops_);
    }

private:
    static constexpr std::size_t worth_a_search = 4;

    static bool is_route(Cost cost) { return cost.is_finite() && cost.length > 0; }

    bool is_far_thoroughfare(const Query& query, std::size_t far) const {
        return other_.line_of(far, Placement::connected) == far &&
               is_thoroughfare(query, *other_.waypoints[far], is_rows_ ? Role::target : Role::source);
    }

    void clear_by_table(const Query& query, std::span<const Cost> table) {
        const std::size_t far_count = other_.has_gap.size();
        for (std::size_t far = 0; far < far_count && stops_.size() >= worth_a_search; ++far) {
            const auto has_route = [&](std::size_t near) {
                return is_route(table[is_rows_ ? near * far_count + far : far * own_.has_gap.size() + near]);
            };
            if (static_cast<std::size_t>(std::ranges::count_if(stops_, has_route)) >= worth_a_search &&
                is_far_thoroughfare(query, far))
                std::erase_if(stops_, has_route);
        }
    }

    /// With a time, a stop also moves off roads that any timed ban can shut in. The table's routes may use
    /// those, so this searches one line under every ban.
    void clear_by_search(Query strict) {
        if (stops_.size() < worth_a_search) return;
        const Penalties closures = strict.penalties ? strict.penalties->closures_alone() : Penalties{};
        strict.penalties = closures.empty() ? nullptr : &closures;
        const auto stays = [&](const TableAxis& axis, std::size_t stop) {
            const auto is_permitted = [&](Position position) {
                return strict.rules.ends.permits(strict.graph().labels_of(position.node)) &&
                       strict.graph()
                           .cost_between(position.node, position.offset, position.offset)
                           .is_finite();
            };
            return axis.line_of(stop, Placement::connected) == stop &&
                   std::ranges::all_of(axis.waypoints[stop]->departures, is_permitted) &&
                   std::ranges::all_of(axis.waypoints[stop]->arrivals, is_permitted);
        };
        std::size_t far = 0;
        while (!stays(other_, far) || !is_far_thoroughfare(strict, far))
            if (++far == other_.has_gap.size()) return;

        const std::vector<Terminal> one{other_.terminal_under(strict, far)};
        std::vector<Terminal> many;
        for (std::size_t stop = 0; stop < own_.has_gap.size(); ++stop)
            many.push_back(own_.has_gap[stop] ? own_.terminal_under(strict, stop) : Terminal{});
        const std::vector<Cost> line = table_cells(strict, is_rows_ ? many : one, is_rows_ ? one : many);
        std::erase_if(stops_, [&](std::size_t stop) { return is_route(line[stop]) && stays(own_, stop); });
    }

    const TableAxis& own_;
    const TableAxis& other_;
    bool is_rows_;
    std::vector<std::size_t> stops_;
};

/// The table between the lines of the stops with gaps. Only added lines are searched: a gap has no route
/// between the others.
std::vector<Cost> cells_of_added_lines(const Query& query, const TableAxis::Gaps& rows,
                                       const TableAxis::Gaps& columns) {
    const std::size_t width = columns.terminals.size();
    std::vector<Cost> table(rows.terminals.size() * width, no_way);
    if (rows.added < rows.terminals.size())
        std::ranges::copy(
            table_cells(query, std::span{rows.terminals}.subspan(rows.added), columns.terminals),
            &table[rows.added * width]);
    if (const auto added = std::span{columns.terminals}.subspan(columns.added); !added.empty()) {
        const std::vector<Cost> band = table_cells(query, std::span{rows.terminals}.first(rows.added), added);
        for (std::size_t cell = 0; cell < band.size(); ++cell)
            table[cell / added.size() * width + columns.added + cell % added.size()] = band[cell];
    }
    return table;
}

}  // namespace

std::vector<Cost> find_table(const Query& query, std::span<Waypoint> sources, std::span<Waypoint> targets) {
    TableAxis rows{query, sources, Role::source};
    TableAxis columns{query, targets, Role::target};
    const std::span<const Attempt> attempts = attempts_for(query);
    const std::size_t width = targets.size();

    // The first two attempts are cheap to prepare, and fill nearly all tables. The extra rows and columns are
    // squeezed out in place, which is safe since no cell reads a position before its own.
    std::vector<Cost> table = table_cells(query, rows.terminals, columns.terminals);
    for (std::size_t row = 0; row < sources.size(); ++row)
        for (std::size_t column = 0; column < width; ++column) {
            const Cost cost = table[row * columns.terminals.size() + column];
            const bool is_plain =
                cost.is_finite() && rows.waypoints[row]->location != columns.waypoints[column]->location;
            table[row * width + column] =
                is_plain ? cost : first_route(rows, columns, table, attempts.first(2), row, column);
        }
    table.resize(sources.size() * width);

    if (std::ranges::count(rows.has_gap, true) > 0) {
        rows.add_placements_of(Suspects{rows, columns, Role::source}.find(query, table));
        columns.add_placements_of(Suspects{columns, rows, Role::target}.find(query, table));
    }
    if (rows.has_added_lines() || columns.has_added_lines()) {
        const std::vector<Cost> costs =
            cells_of_added_lines(query, rows.narrow_to_gaps(), columns.narrow_to_gaps());
        for (std::size_t cell = 0; cell < table.size(); ++cell)
            if (!table[cell].is_finite())
                table[cell] = first_route(rows, columns, costs, attempts, cell / width, cell % width);
    }
    rows.apply_moves(sources);
    columns.apply_moves(targets);
    return table;
}

std::vector<Cost> TableBlocks::next(const Query& query) {
    const auto block =
        std::span{sources_}.subspan(rows_done_, std::min(block_rows_, sources_.size() - rows_done_));
    rows_done_ += block.size();
    if (block.size() == sources_.size()) return find_table(query, block, targets_);

    if (nearest_targets_.empty()) nearest_targets_ = targets_;
    std::vector<Waypoint> used = nearest_targets_;
    std::vector<Cost> table = find_table(query, block, used);
    for (std::size_t column = 0; column < used.size(); ++column)
        keep_furthest(targets_[column], nearest_targets_[column], used[column]);
    return table;
}

}  // namespace sidestep
