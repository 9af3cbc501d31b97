#include "router/search/table/table_cells.hpp"

#include <tbb/parallel_for.h>

#include <algorithm>
#include <bitset>

#include "base/util/run_apart.hpp"
#include "router/search/graph/step_costs.hpp"
#include "router/search/route/a_star.hpp"
#include "router/search/route/path_finder.hpp"
#include "router/search/table/lanes.hpp"
#include "router/search/table/many_to_many.hpp"
#include "router/search/table/timed_cells.hpp"

namespace sidestep {
namespace {

/// The share of the map that the terminals spread over, roughly. Nodes are numbered along a space-filling
/// curve.
double spread_of(const Graph& graph, std::span<const Terminal> terminals) {
    std::bitset<16> parts;
    for (const Terminal& terminal : terminals)
        if (!terminal.options.empty())
            parts.set(index(graph.road_of(terminal.options[0].position.node)) * parts.size() /
                      graph.roads.size());
    return static_cast<double>(parts.count()) / parts.size();
}

/// Waits for what the cache lacks, wherever making it is quicker than doing without. Without a customised
/// core or a patch for closures, each batch searches flat nodes as far as the table reaches. Without a patch
/// for discouraged labels, each cell is a route.
void fill_cache_if_quicker(const Query& query, std::span<const Terminal> sources,
                           std::span<const Terminal> targets, double batches) {
    constexpr double batches_per_customisation = 4;
    constexpr double batches_per_patch = 60;
    constexpr double routes_per_patch = 32;
    const double spread = std::max(spread_of(query.graph(), sources), spread_of(query.graph(), targets));
    const double reach = spread * spread;

    CoreCache& cache = query.engine.cores();
    CoreKey key = cache_key_of(query);
    if (!key.closures.empty()) {
        if (batches * reach >= batches_per_patch) cache.customise_now(key, query.deadline);
        if (cache.find_patch(key, 0) || key.discouraged.empty()) return;
        key.closures.clear();
    }
    if (key.discouraged.empty()
            ? batches * reach >= batches_per_customisation
            : static_cast<double>(sources.size() * targets.size()) * reach >= routes_per_patch)
        cache.customise_now(key, query.deadline);
}

std::vector<Cost> cells_in(const Query& query, const FilteredHierarchy& hierarchy,
                           std::span<const Terminal> sources, std::span<const Terminal> targets,
                           std::vector<ClosedCell>& closed_cells) {
    if (!query.rules.time || query.clock().ignores_all(0)) {
        const Query untimed = query.with_clock_stopped();
        const TableEnds ends{untimed, sources, targets};
        std::vector<Cost> table =
            many_to_many(hierarchy, ends.rows().sources, ends.columns().sources, query.deadline);
        ends.apply_direct_paths(table);
        if (!query.rules.time) return table;
        Duration longest = 0;
        for (const Cost cell : table) longest = std::max(longest, cell.is_finite() ? cell.duration : 0);
        if (query.clock().ignores_all(longest * elapsed_per_tick)) return table;
    }
    const TableEnds ends{query, sources, targets};
    std::vector<Cost> table = timed_cells(query, hierarchy, ends, closed_cells);
    ends.apply_direct_paths(table);
    return table;
}

/// A cell that has a route only without the factors of discouraged labels has overflowed its weight.
void unsettle_overflows(const Query& query, std::span<const Terminal> sources,
                        std::span<const Terminal> targets, std::vector<Cost>& table) {
    if (query.penalties == nullptr || query.penalties->discouraged.empty() ||
        std::ranges::count(table, no_way) == 0)
        return;
    const auto cells_under = [&](const Penalties* penalties) {
        Query milder = query.with_clock_stopped();
        milder.penalties = penalties;
        return table_cells(milder, sources, targets);
    };
    const auto has_lost_route = [&](std::span<const Cost> unraised) {
        return !std::ranges::equal(table, unraised,
                                   [](Cost own, Cost other) { return own != no_way || !other.is_finite(); });
    };
    // Most gaps are there with no penalties at all, which is the quicker table.
    std::vector<Cost> unraised = cells_under(nullptr);
    if (const Penalties closures = query.penalties->closures_alone();
        !closures.empty() && has_lost_route(unraised))
        unraised = cells_under(&closures);
    for (std::size_t cell = 0; cell < table.size(); ++cell)
        if (table[cell] == no_way && unraised[cell].is_finite()) table[cell] = unsettled;
}

std::vector<std::size_t> cells_that_hold(std::span<const Cost> table, Cost mark) {
    std::vector<std::size_t> cells;
    for (std::size_t cell = 0; cell < table.size(); ++cell)
        if (table[cell] == mark) cells.push_back(cell);
    return cells;
}

/// Settles each diverted cell that A* finishes within `max_steps`, with the hierarchy's distances as its
/// potential.
void search_diverted(const Query& query, const FilteredHierarchy& hierarchy, std::size_t max_steps,
                     std::span<const Terminal> sources, std::span<const Terminal> targets,
                     std::vector<Cost>& table) {
    const bool is_forward = direction_of_time(query) == Direction::forward;
    const auto terminal_of = [&](std::size_t cell, bool is_source) {
        return is_source ? &sources[cell / targets.size()] : &targets[cell % targets.size()];
    };
    const auto far_of = [&](std::size_t cell) { return terminal_of(cell, !is_forward); };
    std::vector<std::size_t> cells = cells_that_hold(table, diverted);
    std::ranges::stable_sort(cells, {}, far_of);
    tbb::parallel_for(tbb::blocked_range<std::size_t>{0, cells.size(), 32}, [&](const auto& range) {
        std::optional<AStar> search;
        for (std::size_t at = range.begin(); at < range.end(); ++at) {
            const std::size_t cell = cells[at];
            if (!search || far_of(cell) != far_of(cells[at - 1]))
                search.emplace(query, hierarchy, *far_of(cell));
            const auto [found, has_given_up] =
                search->find(*terminal_of(cell, is_forward), unreachable, max_steps);
            if (!has_given_up) table[cell] = found ? found->path.cost : no_way;
        }
    });
}

std::vector<Cost> some_cells(const Query& query, std::span<const Terminal> sources,
                             std::span<const Terminal> targets, std::span<const std::size_t> wanted);

/// The terminals that some cells have on one axis, and the position of each cell's among them.
struct NarrowedAxis {
    NarrowedAxis(std::span<const Terminal> all, std::span<const ClosedCell> cells, const auto& line_of) {
        SparseMap<std::size_t, std::uint64_t> known;
        for (const ClosedCell& closed : cells) {
            std::size_t& position = known[line_of(closed.cell)];
            if (known.size() > terminals.size()) {
                position = terminals.size();
                terminals.push_back(all[line_of(closed.cell)]);
            }
            positions.push_back(position);
        }
    }

    std::vector<Terminal> terminals;
    std::vector<std::size_t> positions;
};

/// Settles the cells that met one dated closure by a smaller table in which it has no dates, as `PathFinder`
/// does for a route. A few are left to that.
void settle_behind_closure(const Query& query, std::span<const Terminal> sources,
                           std::span<const Terminal> targets, std::span<const ClosedCell> cells,
                           std::vector<Cost>& table) {
    constexpr std::size_t cells_worth_a_table = 4;
    const auto more = Penalties::with(query.penalties, cells.front().closure);
    if (!more || cells.size() < cells_worth_a_table) {
        for (const ClosedCell& closed : cells) table[closed.cell] = unsettled;
        return;
    }
    Query again = query;
    again.penalties = &*more;
    const NarrowedAxis rows{sources, cells, [&](std::size_t cell) { return cell / targets.size(); }};
    const NarrowedAxis columns{targets, cells, [&](std::size_t cell) { return cell % targets.size(); }};
    std::vector<std::size_t> wanted(cells.size());
    for (std::size_t at = 0; at < cells.size(); ++at)
        wanted[at] = rows.positions[at] * columns.terminals.size() + columns.positions[at];
    const std::vector<Cost> part = some_cells(again, rows.terminals, columns.terminals, wanted);
    for (std::size_t at = 0; at < cells.size(); ++at) table[cells[at].cell] = part[wanted[at]];
}

void settle_closed_cells(const Query& query, std::span<const Terminal> sources,
                         std::span<const Terminal> targets, std::vector<ClosedCell> cells,
                         std::vector<Cost>& table) {
    std::erase_if(cells, [&](const ClosedCell& closed) { return table[closed.cell] != diverted; });
    std::ranges::sort(cells);
    std::vector<std::span<const ClosedCell>> groups;
    for (std::size_t first = 0; first < cells.size(); first += groups.back().size())
        groups.emplace_back(items_with_key(cells, cells[first].closure, &ClosedCell::closure));
    tbb::parallel_for(std::size_t{0}, groups.size(), [&](std::size_t group) {
        run_apart([&] { settle_behind_closure(query, sources, targets, groups[group], table); });
    });
}

/// The table, of which only the `wanted` cells are sure to be right, or all if none is named.
std::vector<Cost> some_cells(const Query& query, std::span<const Terminal> sources,
                             std::span<const Terminal> targets, std::span<const std::size_t> wanted) {
    const std::size_t batches = std::min(sources.size(), targets.size()) / Lanes::count + 1;
    fill_cache_if_quicker(query, sources, targets, static_cast<double>(batches));
    const QueryHierarchy hierarchy{query, 4 * batches};
    hierarchy.note_closures_met(2);

    std::vector<ClosedCell> closed_cells;
    std::vector<Cost> table = hierarchy.exact() != nullptr
                                  ? cells_in(query, *hierarchy.exact(), sources, targets, closed_cells)
                                  : std::vector(sources.size() * targets.size(), unsettled);
    unsettle_overflows(query, sources, targets, table);
    if (!wanted.empty()) {
        const std::vector<Cost> all = std::exchange(table, std::vector(table.size(), no_way));
        for (const std::size_t cell : wanted) table[cell] = all[cell];
    }
    settle_closed_cells(query, sources, targets, std::move(closed_cells), table);
    if (const FilteredHierarchy* exact = hierarchy.exact(); exact != nullptr && query.rules.time) {
        // Distances are slow to find in an opened hierarchy, and most paths keep clear of the closures.
        constexpr std::size_t steps_for_a_clear_path = 4096;
        if (exact != &hierarchy.cached())
            search_diverted(query, hierarchy.cached(), steps_for_a_clear_path, sources, targets, table);
        search_diverted(query, *exact, ~std::size_t{0}, sources, targets, table);
    }
    const std::vector<std::size_t> left = cells_that_hold(table, unsettled);
    tbb::parallel_for(std::size_t{0}, left.size(), [&](std::size_t at) {
        query.deadline.check();
        const std::size_t cell = left[at];
        const auto found = PathFinder::of_this_thread().find(query, hierarchy, sources[cell / targets.size()],
                                                             targets[cell % targets.size()]);
        table[cell] = found ? found->path.cost : no_way;
    });
    return table;
}

}  // namespace

std::vector<Cost> table_cells(const Query& query, std::span<const Terminal> sources,
                              std::span<const Terminal> targets) {
    return some_cells(query, sources, targets, {});
}

}  // namespace sidestep
