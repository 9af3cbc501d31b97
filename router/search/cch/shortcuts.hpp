#pragma once

#include <cstdint>
#include <vector>

#include "router/search/cch/upward_graph.hpp"

namespace sidestep {

/// For each arc of an `UpwardGraph`, the lower triangle that has its weight. An arc with none is an input
/// arc.
class CchShortcuts {
public:
    /// The two arcs that a shortcut stands for. Both are kept at `middle`.
    struct Children {
        CchRank middle;
        std::uint32_t first;
        std::uint32_t second;
    };

    /// Runs on the caller's TBB arena. `graph` must outlive this.
    explicit CchShortcuts(const UpwardGraph& graph);

    bool is_shortcut(std::uint32_t arc) const { return triangles_[arc].middle != no_middle; }
    Children children_of(std::uint32_t shortcut) const {
        const auto [middle, first, second] = triangles_[shortcut];
        const std::uint32_t* const lists = &graph_.first_arc[2 * std::size_t{middle}];
        return {middle, lists[index(Direction::backward)] + first, lists[index(Direction::forward)] + second};
    }
    /// Appends the ranks strictly between the ends of `arc`, in the order of travel.
    void append_inner_ranks(std::uint32_t arc, std::vector<CchRank>& ranks) const;

    std::size_t bytes() const { return triangles_.size() * sizeof(Triangle); }

private:
    static constexpr CchRank no_middle = ~CchRank{0};

    struct Triangle {
        CchRank middle = no_middle;
        /// Positions in the middle's two lists of arcs.
        std::uint16_t first = 0;
        std::uint16_t second = 0;
    };

    void find_triangles(Direction direction);

    const UpwardGraph& graph_;
    std::vector<Triangle> triangles_;
};

}  // namespace sidestep
