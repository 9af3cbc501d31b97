#include "router/search/table/buckets.hpp"

#include <algorithm>
#include <utility>

namespace sidestep {

Buckets::Buckets(std::span<const SearchSpace> near, std::span<const SearchSpace> far) {
    for (const SearchSpace& space : near)
        for (const SweepArc& entry : space.hubs) ranges_[entry.other];
    const auto for_shared_entries = [&](const auto& visit) {
        for (std::uint32_t terminal = 0; terminal < far.size(); ++terminal)
            for (const auto& [rank, cost] : far[terminal].hubs)
                if (Range* range = ranges_.find(rank)) visit(*range, SweepArc{terminal, cost});
    };
    for_shared_entries([](Range& range, const SweepArc&) { ++range.end; });
    std::size_t total = 0;
    for (std::size_t bucket = 0; bucket < ranges_.size(); ++bucket) {
        Range& range = ranges_[ranges_.key_at(bucket)];
        range.begin = total;
        total += std::exchange(range.end, total);
    }
    entries_.resize(total);
    for_shared_entries([&](Range& range, const SweepArc& entry) { entries_[range.end++] = entry; });
}

SIDESTEP_VECTORISED void Buckets::meet(std::span<const SearchSpace> near,
                                       std::span<const std::uint32_t> terminals,
                                       std::span<CostBatch> cells) const {
    thread_local SparseMap<CostBatch> reached;
    reached.clear();
    for (std::size_t lane = 0; lane < terminals.size(); ++lane)
        for (const auto& [rank, cost] : near[terminals[lane]].hubs)
            if (const Range* range = ranges_.find(rank); range->begin < range->end)
                reached[rank].improve(lane, cost);

    std::ranges::fill(cells, CostBatch{});
    for (std::size_t number = 0; number < reached.size(); ++number) {
        const Rank rank = reached.key_at(number);
        const CostBatch batch = *reached.find(rank);
        const auto [begin, end] = *ranges_.find(rank);
        for (std::size_t entry = begin; entry < end; ++entry)
            cells[entries_[entry].other].improve(batch, entries_[entry].cost);
    }
}

}  // namespace sidestep
