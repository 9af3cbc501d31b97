#pragma once

#include <span>

#include "router/search/table/search_space.hpp"

namespace sidestep {

/// For each hub that both sides of a table reach, the far terminals that reach it (Knopp and others).
class Buckets {
public:
    Buckets(std::span<const SearchSpace> near, std::span<const SearchSpace> far);

    /// Sets each far terminal's cell to its best meeting with each of `terminals`, one to a lane.
    void meet(std::span<const SearchSpace> near, std::span<const std::uint32_t> terminals,
              std::span<CostBatch> cells) const;

private:
    struct Range {
        std::size_t begin = 0;
        std::size_t end = 0;
    };

    SparseMap<Range> ranges_;
    std::vector<SweepArc> entries_;
};

}  // namespace sidestep
