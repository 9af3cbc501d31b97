#pragma once

#include <cstdint>
#include <vector>

#include "core/util/deadline.hpp"

// The asymmetric travelling salesman problem.

namespace sidestep {

struct CycleCosts {
    /// Dearer than any cycle without it.
    static constexpr std::int64_t impassable = std::int64_t{1} << 46;

    std::size_t size;
    /// Row after row.
    std::vector<std::int64_t> cells;

    std::int64_t operator()(std::size_t from, std::size_t to) const { return cells[from * size + to]; }
};

/// Every place once, beginning with place 0.
using Cycle = std::vector<std::uint32_t>;

/// Held and Karp's exact method. Its time and memory double with each place.
Cycle shortest_cycle(const CycleCosts& costs);

/// Iterated local search, for 8 places or more.
Cycle short_cycle(const CycleCosts& costs, const Deadline& deadline);

}  // namespace sidestep
