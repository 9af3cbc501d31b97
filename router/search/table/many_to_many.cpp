#include "router/search/table/many_to_many.hpp"

#include <tbb/enumerable_thread_specific.h>
#include <tbb/parallel_for.h>

#include <algorithm>
#include <numeric>
#include <utility>

#include "router/search/table/buckets.hpp"
#include "router/search/table/core_sweep.hpp"
#include "router/search/table/restricted_graph.hpp"

namespace sidestep {
namespace {

/// The sources or the targets, and the cone above their entries into the core.
struct TableSide {
    TableSide(const FilteredHierarchy& hierarchy, const SourceLists& lists, Direction direction,
              const Deadline& deadline)
        : spaces{search_spaces(hierarchy, lists, direction, deadline)}, restricted{hierarchy, direction} {
        for (SearchSpace& space : spaces)
            for (SweepArc& entry : space.core_entries)
                entry.other =
                    restricted.add(hierarchy.base().first_core_rank() + hierarchy.place_in_core(entry.other));
        for (RestrictedGraph::Place place = 0; place < restricted.size(); ++place)
            if (hierarchy.is_flat(restricted.height_at(place))) flat_places.push_back(place);
    }

    std::vector<SearchSpace> spaces;
    RestrictedGraph restricted;
    std::vector<RestrictedGraph::Place> flat_places;
};

/// What all batches of a table share. Lanes start at the `near` side.
struct TablePlan {
    TablePlan(const FilteredHierarchy& view, const SourceLists& near_sources, const SourceLists& far_sources,
              Direction towards, const Deadline& end)
        : hierarchy{view},
          direction{towards},
          deadline{end},
          near{view, near_sources, towards, end},
          far{view, far_sources, opposite(towards), end},
          buckets{near.spaces, far.spaces},
          meetings(far.restricted.size()) {
        for (RestrictedGraph::Place place = 0; place < far.restricted.size(); ++place)
            meetings[place] = near.restricted.find(far.restricted.height_at(place));
        RestrictedGraph::Place next = near.restricted.size();
        for (const RestrictedGraph::Place place : far.flat_places) meetings[place] = next++;
    }

    const FilteredHierarchy& hierarchy;
    Direction direction;
    const Deadline& deadline;
    TableSide near;
    TableSide far;
    Buckets buckets;
    /// For each place of the far cone, where in a batch's `up_` its costs from the near side are.
    std::vector<RestrictedGraph::Place> meetings;
};

/// Works out the rows, or the columns, of up to `batch_size` terminals at a time.
class TableBatch {
public:
    explicit TableBatch(const TablePlan& plan)
        : plan_{plan},
          up_(plan.near.restricted.size() + plan.far.flat_places.size()),
          is_reached_(plan.near.restricted.size()),
          down_(plan.far.restricted.size()),
          cells_(plan.far.spaces.size()),
          core_{plan.hierarchy, plan.direction} {}

    /// One for each terminal of the far side.
    std::span<const CostBatch> run(std::span<const std::uint32_t> terminals) {
        plan_.buckets.meet(plan_.near.spaces, terminals, cells_);
        sweep_up(terminals);
        core_.clear();
        for (const RestrictedGraph::Place place : plan_.near.flat_places)
            if (is_reached_[place] != 0) core_.offer(plan_.near.restricted.height_at(place), up_[place]);
        // A local table on a continent must not search the whole core, so the search pauses to see if it is
        // done.
        std::size_t stride = std::max<std::size_t>(16'384, plan_.far.restricted.size());
        do {
            plan_.deadline.check();
            core_.advance(stride);
            sweep_down();
            stride = std::min<std::size_t>(2 * stride, 1 << 20);
        } while (core_.frontier() < unreachable && core_.frontier() < heaviest_cell(terminals.size()));
        return cells_;
    }

private:
    void sweep_up(std::span<const std::uint32_t> terminals) {
        for (std::size_t place = 0; place < is_reached_.size(); ++place)
            if (std::exchange(is_reached_[place], 0) != 0) up_[place] = {};
        for (std::size_t lane = 0; lane < terminals.size(); ++lane)
            for (const auto& [place, cost] : plan_.near.spaces[terminals[lane]].core_entries) {
                up_[place].improve(lane, cost);
                is_reached_[place] = 1;
            }
        plan_.near.restricted.sweep_up(up_, is_reached_);
    }

    SIDESTEP_VECTORISED void sweep_down() {
        const TableSide& far = plan_.far;
        for (const RestrictedGraph::Place place : far.flat_places)
            up_[plan_.meetings[place]] = core_.at(far.restricted.height_at(place));
        far.restricted.sweep_down(down_, plan_.meetings, up_.data());
        for (std::size_t terminal = 0; terminal < cells_.size(); ++terminal) {
            CostBatch cell = cells_[terminal];
            for (const auto& [place, cost] : far.spaces[terminal].core_entries)
                cell.improve(down_[place], cost);
            cells_[terminal] = cell;
        }
    }

    Weight heaviest_cell(std::size_t batch) const {
        Weight heaviest = 0;
        for (const CostBatch& cell : cells_)
            for (std::size_t lane = 0; lane < batch; ++lane) heaviest = std::max(heaviest, cell[lane].weight);
        return heaviest;
    }

    const TablePlan& plan_;
    std::vector<CostBatch> up_;
    std::vector<std::uint8_t> is_reached_;
    std::vector<CostBatch> down_;
    std::vector<CostBatch> cells_;
    CoreSweep core_;
};

/// Nodes are numbered along a space-filling curve, so this puts neighbours in one batch, where they share
/// work.
std::vector<std::uint32_t> in_map_order(const SourceLists& lists) {
    std::vector<std::uint32_t> order(lists.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(
        order, {}, [&](std::uint32_t at) { return lists[at].empty() ? NodeId{} : lists[at][0].node; });
    return order;
}

}  // namespace

std::vector<Cost> many_to_many(const FilteredHierarchy& hierarchy, const SourceLists& sources,
                               const SourceLists& targets, const Deadline& deadline) {
    const bool from_sources = sources.size() <= targets.size();
    const SourceLists& near = from_sources ? sources : targets;
    const SourceLists& far = from_sources ? targets : sources;
    const TablePlan plan{hierarchy, near, far, from_sources ? Direction::forward : Direction::backward,
                         deadline};

    const std::vector<std::uint32_t> order = in_map_order(near);
    const std::size_t near_stride = from_sources ? targets.size() : 1;
    const std::size_t far_stride = from_sources ? 1 : targets.size();
    std::vector<Cost> table(sources.size() * targets.size());
    tbb::enumerable_thread_specific<TableBatch> batches{std::cref(plan)};
    tbb::parallel_for(std::size_t{0}, order.size(), batch_size, [&](std::size_t first) {
        const auto terminals = std::span{order}.subspan(first, std::min(batch_size, order.size() - first));
        const auto cells = batches.local().run(terminals);
        for (std::size_t other = 0; other < cells.size(); ++other)
            for (std::size_t lane = 0; lane < terminals.size(); ++lane)
                table[terminals[lane] * near_stride + other * far_stride] = cells[other][lane];
    });
    return table;
}

}  // namespace sidestep
