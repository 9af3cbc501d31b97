#pragma once

#include <memory>

#include "router/search/ch/filtered_hierarchy.hpp"
#include "router/search/engine.hpp"
#include "router/search/graph/end_search.hpp"

namespace sidestep {

/// A* on the turn graph, under a query's penalties and at its time. It runs from a near terminal, whose time
/// is known, to a far one. Penalties and the clock only raise weights, so the hierarchy's distance is a lower
/// bound, and a tight one (CH-Potentials). Searches to one far terminal share those distances.
class AStar {
public:
    struct Result {
        /// Empty if no path weighs less than the bound.
        std::optional<FoundPath> found;
        bool has_given_up = false;
    };

    /// `far` is the target, or with a time of arrival the source. The arguments must outlive this.
    AStar(const Query& query, const FilteredHierarchy& hierarchy, const Terminal& far);
    ~AStar();

    /// The best path that weighs less than `bound`. It gives up after `max_steps` nodes.
    Result find(const Terminal& near, Weight bound = unreachable, std::size_t max_steps = ~std::size_t{0});

private:
    struct Workspace;

    static std::unique_ptr<Workspace>& spare_of_this_thread();

    const Query& query_;
    const Terminal& far_;
    std::unique_ptr<Workspace> space_;
};

}  // namespace sidestep
