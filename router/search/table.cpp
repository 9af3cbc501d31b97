#include "router/search/table.hpp"

#include <tbb/parallel_for.h>

#include <algorithm>

#include "router/search/many_to_many.hpp"
#include "router/search/path_finder.hpp"
#include "router/search/snap.hpp"

namespace sidestep {
namespace {

/// The rows or the columns: each waypoint as it snapped, then once more, moved, for those stranded on a
/// scrap. As in a route, a cell moves its waypoints only if there is no way between them as they are.
struct TableAxis {
    TableAxis(const Query& query, std::span<const Waypoint> snapped, Direction direction)
        : waypoints{snapped.begin(), snapped.end()} {
        const bool is_source = direction == Direction::forward;
        for (std::size_t number = 0; number < snapped.size(); ++number) {
            auto moved = move_off_scrap(query.graph(), query.rules, snapped[number],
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

struct ColumnStep {
    EndSearch::Step step;
    std::size_t column;

    NodeId node() const { return step.position.node; }
};

std::vector<Cost> unpenalised_table(const Query& query, const Layers& layers, const TableAxis& rows,
                                    const TableAxis& columns) {
    const Costing costing{query.graph()};
    EndSearch search;
    SeedLists sources;
    SeedLists targets;
    std::vector<ColumnStep> steps;
    for (const Terminal& terminal : rows.terminals) {
        search.run(costing, query.rules, terminal, Direction::forward, query.deadline);
        sources.emplace_back(search.seeds().begin(), search.seeds().end());
    }
    for (const Terminal& terminal : columns.terminals) {
        search.run(costing, query.rules, terminal, Direction::backward, query.deadline);
        for (const EndSearch::Step& step : search.steps()) steps.push_back({step, targets.size()});
        targets.emplace_back(search.seeds().begin(), search.seeds().end());
    }
    std::vector<Cost> table = many_to_many(layers, sources, targets, query.deadline);

    std::ranges::sort(steps, {}, &ColumnStep::node);
    for (std::size_t row = 0; row < rows.size(); ++row)
        for (const Terminal::Option& option : rows.terminals[row].options)
            for (auto at = std::ranges::lower_bound(steps, option.position.node, {}, &ColumnStep::node);
                 at != steps.end() && at->node() == option.position.node; ++at) {
                const Cost direct = direct_cost(costing, option.position, at->step);
                Cost& cell = table[row * columns.size() + at->column];
                if (direct.weight <= cell.weight) cell = direct;
            }
    return table;
}

Filter also_avoiding(const Filter& filter, Flags avoided) {
    Labels widest{filter.widest().flags() & ~avoided};
    for (const Dimension dimension : dimensions)
        if (const auto limit = filter.widest().limit(dimension))
            widest = join(widest, Labels::limit(dimension, *limit));
    return Filter{widest};
}

/// Discouraged labels leave a cell alone if it is no heavier when they are avoided outright.
std::vector<Cost> table_avoiding_discouraged(const Query& query, const TableAxis& rows,
                                             const TableAxis& columns) {
    Query strict = query;
    for (const Discouraged& rule : query.penalties->discouraged)
        for (Filter* filter : {&strict.rules.through, &strict.rules.ends})
            *filter = also_avoiding(*filter, rule.flags);
    return unpenalised_table(strict, layers_for(strict, std::min(rows.size(), columns.size())), rows,
                             columns);
}

bool is_on_discouraged_road(const Query& query, const Terminal& terminal) {
    for (const Discouraged& rule : query.penalties->discouraged)
        for (const Terminal::Option& option : terminal.options)
            if (query.graph().labels_of(option.position.node).flags().intersects(rule.flags)) return true;
    return false;
}

void apply_penalties(const Query& query, const Layers& layers, const TableAxis& rows,
                     const TableAxis& columns, std::vector<Cost>& table) {
    const auto avoiding = query.penalties->closures.empty() ? table_avoiding_discouraged(query, rows, columns)
                                                            : std::vector<Cost>{};
    tbb::parallel_for(std::size_t{0}, table.size(), [&](std::size_t cell) {
        const Terminal& source = rows.terminals[cell / columns.size()];
        const Terminal& target = columns.terminals[cell % columns.size()];
        if (!table[cell].is_finite()) return;
        if (!avoiding.empty() && avoiding[cell] == table[cell] && !is_on_discouraged_road(query, source) &&
            !is_on_discouraged_road(query, target))
            return;
        query.deadline.check();
        const auto found = PathFinder::of_this_thread().find(query, layers, source, target);
        table[cell] = found ? found->path.cost : no_way;
    });
}

}  // namespace

std::vector<Cost> find_table(const Query& query, std::span<Waypoint> sources, std::span<Waypoint> targets) {
    const TableAxis rows{query, sources, Direction::forward};
    const TableAxis columns{query, targets, Direction::backward};
    const Layers layers = layers_for(query, std::min(rows.size(), columns.size()));
    std::vector<Cost> table = unpenalised_table(query, layers, rows, columns);
    if (query.penalties != nullptr && !query.penalties->empty())
        apply_penalties(query, layers, rows, columns, table);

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
