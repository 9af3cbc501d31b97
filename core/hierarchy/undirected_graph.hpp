#pragma once

#include <cstdint>
#include <numeric>
#include <span>
#include <vector>

#include "core/hierarchy/hierarchy.hpp"

namespace sidestep {

/// Adjacency arrays without directions, loops or parallel edges: what an order for a customisable hierarchy
/// depends on.
class UndirectedGraph {
public:
    /// `for_arcs(visit)` calls `visit(tail, head)` for each arc. It is called twice.
    UndirectedGraph(std::uint32_t vertex_count, const auto& for_arcs)
        : first_(std::size_t{vertex_count} + 2) {
        for_arcs([&](std::uint32_t tail, std::uint32_t head) {
            ++first_[tail + 2];
            ++first_[head + 2];
        });
        std::partial_sum(first_.begin(), first_.end(), first_.begin());
        neighbours_.resize(first_.back());
        for_arcs([&](std::uint32_t tail, std::uint32_t head) {
            neighbours_[first_[tail + 1]++] = head;
            neighbours_[first_[head + 1]++] = tail;
        });
        first_.pop_back();
        drop_repeats();
    }

    /// The core of `hierarchy`, with every arc whatever its labels. Vertex 0 is the core's lowest rank.
    static UndirectedGraph of_core(const Hierarchy& hierarchy);

    std::uint32_t size() const { return static_cast<std::uint32_t>(first_.size() - 1); }
    std::span<const std::uint32_t> neighbours_of(std::uint32_t vertex) const {
        return std::span{neighbours_}.subspan(first_[vertex], first_[vertex + 1] - first_[vertex]);
    }

private:
    void drop_repeats();

    std::vector<std::size_t> first_;
    std::vector<std::uint32_t> neighbours_;
};

}  // namespace sidestep
