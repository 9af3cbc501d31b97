#include "router/search/table/core_sweep.hpp"

#include <algorithm>

namespace sidestep {

CoreSweep::CoreSweep(const FilteredHierarchy& hierarchy, Direction direction)
    : hierarchy_{hierarchy},
      direction_{direction},
      first_core_{hierarchy.base().first_core_rank()},
      slots_(hierarchy.base().core_size()),
      visits_(1),
      batches_(1) {}

void CoreSweep::clear() {
    std::ranges::fill(batches_, CostBatch{});
    for (Visit& visit : visits_) visit.key = unreachable;
    queue_.clear();
}

CoreSweep::Slot CoreSweep::slot_of(Rank rank) {
    Slot& slot = slots_[rank - first_core_];
    if (slot == 0) {
        slot = static_cast<Slot>(visits_.size());
        visits_.push_back({rank});
        batches_.emplace_back();
    }
    return slot;
}

void CoreSweep::filter_arcs(Slot slot) {
    visits_[slot].first_arc = static_cast<std::uint32_t>(arcs_.size());
    for_best_arcs(hierarchy_.base(), hierarchy_.filter(), visits_[slot].rank, direction_,
                  [&](const ListedArc& arc) {
                      arcs_.push_back({slot_of(arc.other), arc.cost()});
                  });
    visits_[slot].end_arc = static_cast<std::uint32_t>(arcs_.size());
}

inline void CoreSweep::relax(Slot slot, const CostBatch& from, const Cost& step) {
    using Words [[gnu::vector_size(sizeof(BatchVector))]] = std::uint64_t;
    CostBatch& batch = batches_[slot];
    const BatchVector offer = from.weight + step.weight;
    const auto is_better = offer < batch.weight;
    const auto words = (Words)is_better;
    if ((words[0] | words[1] | words[2] | words[3]) == 0) return;

    batch.improve(from, step);
    const BatchVector improved = is_better ? offer : BatchVector{} + unreachable;
    Weight key = unreachable;
    for (std::size_t lane = 0; lane < batch_size; ++lane) key = std::min<Weight>(key, +improved[lane]);
    if (key >= visits_[slot].key) return;
    visits_[slot].key = key;
    queue_.push(key, slot);
}

void CoreSweep::offer(Rank rank, const CostBatch& batch) { relax(slot_of(rank), batch, {}); }

SIDESTEP_VECTORISED void CoreSweep::advance(std::size_t max_scans) {
    while (max_scans > 0 && !queue_.empty()) {
        const auto [key, slot] = queue_.pop();
        if (key != visits_[slot].key) continue;
        --max_scans;
        visits_[slot].key = unreachable;
        if (visits_[slot].first_arc == unfiltered) filter_arcs(slot);
        const CostBatch here = batches_[slot];
        for (std::uint32_t arc = visits_[slot].first_arc, end = visits_[slot].end_arc; arc < end; ++arc)
            relax(arcs_[arc].other, here, arcs_[arc].cost);
    }
}

}  // namespace sidestep
