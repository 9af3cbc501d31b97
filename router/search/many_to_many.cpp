#include "router/search/many_to_many.hpp"

#include <tbb/enumerable_thread_specific.h>
#include <tbb/parallel_for.h>

#include <algorithm>
#include <numeric>
#include <utility>

#include "router/search/buckets.hpp"
#include "router/search/cone.hpp"
#include "router/search/core_sweep.hpp"

namespace sidestep {
namespace {

/// The sources or the targets, and the cone above their entries into the core.
struct TableSide {
    TableSide(const Layers& layers, const SeedLists& lists, Direction direction, const Deadline& deadline)
        : spaces{search_spaces(layers, lists, direction, deadline)}, cone{layers, direction} {
        for (SearchSpace& space : spaces)
            for (SweepArc& entry : space.core_entries)
                entry.other = cone.add(layers.base().first_core_rank() + layers.place_in_core(entry.other));
        for (Cone::Place place = 0; place < cone.size(); ++place)
            if (layers.is_flat(cone.height_at(place))) flat_places.push_back(place);
    }

    std::vector<SearchSpace> spaces;
    Cone cone;
    std::vector<Cone::Place> flat_places;
};

/// What all batches of a table share. Lanes start at the `near` side.
struct TablePlan {
    TablePlan(const Layers& view, const SeedLists& near_seeds, const SeedLists& far_seeds, Direction towards,
              const Deadline& end)
        : layers{view},
          direction{towards},
          deadline{end},
          near{view, near_seeds, towards, end},
          far{view, far_seeds, opposite(towards), end},
          buckets{near.spaces, far.spaces},
          meetings(far.cone.size()) {
        for (Cone::Place place = 0; place < far.cone.size(); ++place)
            meetings[place] = near.cone.find(far.cone.height_at(place));
        Cone::Place next = near.cone.size();
        for (const Cone::Place place : far.flat_places) meetings[place] = next++;
    }

    const Layers& layers;
    Direction direction;
    const Deadline& deadline;
    TableSide near;
    TableSide far;
    Buckets buckets;
    /// For each place of the far cone, where in a batch's `up_` its costs from the near side are.
    std::vector<Cone::Place> meetings;
};

/// Works out the rows, or the columns, of up to `lane_count` terminals at a time.
class TableBatch {
public:
    explicit TableBatch(const TablePlan& plan)
        : plan_{plan},
          up_(plan.near.cone.size() + plan.far.flat_places.size()),
          is_reached_(plan.near.cone.size()),
          down_(plan.far.cone.size()),
          cells_(plan.far.spaces.size()),
          core_{plan.layers, plan.direction} {}

    /// One for each terminal of the far side.
    std::span<const Lanes> run(std::span<const std::uint32_t> terminals) {
        plan_.buckets.meet(plan_.near.spaces, terminals, cells_);
        sweep_up(terminals);
        core_.clear();
        for (const Cone::Place place : plan_.near.flat_places)
            if (is_reached_[place] != 0) core_.offer(plan_.near.cone.height_at(place), up_[place]);
        // A local table on a continent must not search the whole core, so the search pauses to see if it is
        // done.
        std::size_t stride = std::max<std::size_t>(16'384, plan_.far.cone.size());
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
        plan_.near.cone.sweep_up(up_, is_reached_);
    }

    SIDESTEP_VECTORISED void sweep_down() {
        const TableSide& far = plan_.far;
        for (const Cone::Place place : far.flat_places)
            up_[plan_.meetings[place]] = core_.at(far.cone.height_at(place));
        far.cone.sweep_down(down_, plan_.meetings, up_.data());
        for (std::size_t terminal = 0; terminal < cells_.size(); ++terminal) {
            Lanes cell = cells_[terminal];
            for (const auto& [place, cost] : far.spaces[terminal].core_entries)
                cell.improve(down_[place], cost);
            cells_[terminal] = cell;
        }
    }

    Weight heaviest_cell(std::size_t lanes) const {
        Weight heaviest = 0;
        for (const Lanes& cell : cells_)
            for (std::size_t lane = 0; lane < lanes; ++lane) heaviest = std::max(heaviest, cell[lane].weight);
        return heaviest;
    }

    const TablePlan& plan_;
    std::vector<Lanes> up_;
    std::vector<std::uint8_t> is_reached_;
    std::vector<Lanes> down_;
    std::vector<Lanes> cells_;
    CoreSweep core_;
};

/// Nodes are numbered along a space-filling curve, so this puts neighbours in one batch, where they share
/// work.
std::vector<std::uint32_t> in_map_order(const SeedLists& lists) {
    std::vector<std::uint32_t> order(lists.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(
        order, {}, [&](std::uint32_t at) { return lists[at].empty() ? NodeId{} : lists[at][0].node; });
    return order;
}

}  // namespace

std::vector<Cost> many_to_many(const Layers& layers, const SeedLists& sources, const SeedLists& targets,
                               const Deadline& deadline) {
    const bool from_sources = sources.size() <= targets.size();
    const SeedLists& near = from_sources ? sources : targets;
    const SeedLists& far = from_sources ? targets : sources;
    const TablePlan plan{layers, near, far, from_sources ? Direction::forward : Direction::backward,
                         deadline};

    const std::vector<std::uint32_t> order = in_map_order(near);
    const std::size_t near_stride = from_sources ? targets.size() : 1;
    const std::size_t far_stride = from_sources ? 1 : targets.size();
    std::vector<Cost> table(sources.size() * targets.size());
    tbb::enumerable_thread_specific<TableBatch> batches{std::cref(plan)};
    tbb::parallel_for(std::size_t{0}, order.size(), lane_count, [&](std::size_t first) {
        const auto terminals = std::span{order}.subspan(first, std::min(lane_count, order.size() - first));
        const auto cells = batches.local().run(terminals);
        for (std::size_t other = 0; other < cells.size(); ++other)
            for (std::size_t lane = 0; lane < terminals.size(); ++lane)
                table[terminals[lane] * near_stride + other * far_stride] = cells[other][lane];
    });
    return table;
}

}  // namespace sidestep
