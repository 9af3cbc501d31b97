#include "router/search/table/table_cells.hpp"

#include <tbb/parallel_for.h>

#include <algorithm>
#include <bitset>

#include "router/search/route/path_finder.hpp"
#include "router/search/table/many_to_many.hpp"
#include "router/search/top/discouraged_core.hpp"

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

/// A flat core is searched once for each batch, as far as the table reaches. If that would take longer than
/// customising the core, this waits for the customisation.
FilteredHierarchy hierarchy_for_table(const Query& query, std::span<const Terminal> sources,
                                      std::span<const Terminal> targets) {
    constexpr double batches_per_customisation = 6;
    const std::size_t batches = std::min(sources.size(), targets.size()) / batch_size + 1;
    const double spread = std::max(spread_of(query.graph(), sources), spread_of(query.graph(), targets));
    if (batches * spread * spread >= batches_per_customisation)
        query.engine.cores().customise_now(query.rules.through, query.deadline);
    return hierarchy_for(query, 2 * batches);
}

struct TerminalStep {
    EndSearch::Step step;
    std::size_t terminal;

    NodeId node() const { return step.position.node; }
};

/// The searches out of all sources, or of all targets.
struct TableEnds {
    TableEnds(const Query& query, const Costing& costing, std::span<const Terminal> of, Direction direction)
        : terminals{of} {
        EndSearch search;
        for (const Terminal& terminal : terminals) {
            search.run(costing, query.rules, terminal, direction, query.deadline);
            for (const EndSearch::Step& step : search.steps()) steps.push_back({step, sources.size()});
            sources.emplace_back(search.sources().begin(), search.sources().end());
        }
        std::ranges::sort(steps, {}, &TerminalStep::node);
    }

    /// For each terminal, whether `penalised` changes the cost of any road or turn that its search looked at.
    std::vector<std::uint8_t> touched_by(const Costing& penalised) const {
        const Graph& graph = penalised.graph();
        const auto is_touched = [&](NodeId node) {
            const Cost cost = graph[node].cost;
            return !cost.is_finite() || penalised.of(node).weight != cost.weight ||
                   std::ranges::any_of(graph.turns_from(node), [&](Turn turn) {
                       return penalised.of(turn).weight != graph[turn.cost].weight;
                   });
        };
        std::vector<std::uint8_t> touched(terminals.size());
        for (std::size_t terminal = 0; terminal < terminals.size(); ++terminal)
            for (const Terminal::Option& option : terminals[terminal].options)
                touched[terminal] |= is_touched(option.position.node);
        for (const TerminalStep& step : steps) touched[step.terminal] |= is_touched(step.node());
        return touched;
    }

    std::span<const Terminal> terminals;
    SourceLists sources;
    std::vector<TerminalStep> steps;
};

class TableFinder {
public:
    TableFinder(const Query& query, const Costing& costing, std::span<const Terminal> sources,
                std::span<const Terminal> targets)
        : query_{query},
          costing_{costing},
          rows_{query, costing, sources, Direction::forward},
          columns_{query, costing, targets, Direction::backward} {}

    std::vector<Cost> cells(const FilteredHierarchy& hierarchy) const {
        std::vector<Cost> table = many_to_many(hierarchy, rows_.sources, columns_.sources, query_.deadline);
        for (std::size_t row = 0; row < rows_.sources.size(); ++row)
            for (const Terminal::Option& option : rows_.terminals[row].options)
                for (auto at = std::ranges::lower_bound(columns_.steps, option.position.node, {},
                                                        &TerminalStep::node);
                     at != columns_.steps.end() && at->node() == option.position.node; ++at) {
                    const Cost direct =
                        direct_cost(costing_, option.position, rows_.terminals[row].may_be_open, at->step);
                    Cost& cell = table[row * width() + at->terminal];
                    if (direct.weight <= cell.weight) cell = direct;
                }
        return table;
    }

    /// Searches again, one by one, for those cells of a table without penalties that the penalties may touch.
    void apply_penalties(const FilteredHierarchy& hierarchy, std::vector<Cost>& table) const {
        const Costing penalised{query_.graph(), query_.penalties};
        const auto touched_rows = rows_.touched_by(penalised);
        const auto touched_columns = columns_.touched_by(penalised);
        std::vector<std::uint8_t> is_touched(table.size());
        if (!query_.penalties->discouraged.empty()) mark_discouraged(table, is_touched);
        if (!query_.penalties->closures.empty()) mark_closed(hierarchy, table, is_touched);

        tbb::parallel_for(std::size_t{0}, table.size(), [&](std::size_t cell) {
            const std::size_t row = cell / width();
            const std::size_t column = cell % width();
            if (!table[cell].is_finite() ||
                (is_touched[cell] | touched_rows[row] | touched_columns[column]) == 0)
                return;
            query_.deadline.check();
            const auto found = PathFinder::of_this_thread().find(query_, hierarchy, rows_.terminals[row],
                                                                 columns_.terminals[column]);
            table[cell] = found ? found->path.cost : no_way;
        });
    }

private:
    std::size_t width() const { return columns_.sources.size(); }

    /// Discouraged labels leave a cell alone if it costs the same when they are avoided outright.
    void mark_discouraged(const std::vector<Cost>& table, std::vector<std::uint8_t>& is_touched) const {
        Query strict = query_;
        strict.rules.through = avoiding_outright(query_.rules.through, query_.penalties->discouraged);
        const std::vector<Cost> avoiding =
            cells(hierarchy_for_table(strict, rows_.terminals, columns_.terminals));
        for (std::size_t cell = 0; cell < table.size(); ++cell)
            is_touched[cell] |= avoiding[cell] != table[cell];
    }

    /// Closed roads leave a cell alone if it is lighter than getting to some of them and on from there. Roads
    /// with near ids are near on the map, so a few runs of them bound that well.
    void mark_closed(const FilteredHierarchy& hierarchy, const std::vector<Cost>& table,
                     std::vector<std::uint8_t>& is_touched) const {
        const auto& closures = query_.penalties->closures;
        SourceLists runs(std::min<std::size_t>(closures.size(), 32));
        for (std::size_t closure = 0; closure < closures.size(); ++closure)
            for (const Direction direction : {Direction::forward, Direction::backward})
                query_.graph().for_node_and_copies(
                    node_of(closures[closure].road, direction),
                    [&](NodeId node) { runs[closure * runs.size() / closures.size()].push_back({node}); });
        const std::vector<Cost> to_runs = many_to_many(hierarchy, rows_.sources, runs, query_.deadline);
        const std::vector<Cost> from_runs = many_to_many(hierarchy, runs, columns_.sources, query_.deadline);
        for (std::size_t row = 0; row < rows_.sources.size(); ++row)
            for (std::size_t run = 0; run < runs.size(); ++run)
                for (std::size_t column = 0; column < width(); ++column)
                    is_touched[row * width() + column] |=
                        to_runs[row * runs.size() + run].weight + from_runs[run * width() + column].weight <=
                        table[row * width() + column].weight;
    }

    const Query& query_;
    const Costing& costing_;
    TableEnds rows_;
    TableEnds columns_;
};

}  // namespace

std::vector<Cost> table_cells(const Query& query, std::span<const Terminal> sources,
                              std::span<const Terminal> targets) {
    const Costing penalised{query.graph(), query.penalties};
    if (const auto discouraging = discouraging_hierarchy_for(query, sources.size() * targets.size()))
        return TableFinder{query, penalised, sources, targets}.cells(*discouraging);

    const Costing plain{query.graph()};
    const TableFinder finder{query, plain, sources, targets};
    const FilteredHierarchy hierarchy = hierarchy_for_table(query, sources, targets);
    std::vector<Cost> table = finder.cells(hierarchy);
    if (penalised.has_penalties()) finder.apply_penalties(hierarchy, table);
    return table;
}

}  // namespace sidestep
