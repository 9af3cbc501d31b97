#pragma once

#include <array>
#include <span>

#include "core/util/min_heap.hpp"
#include "router/search/hierarchy/ch_potential.hpp"
#include "router/search/hierarchy/unpacker.hpp"
#include "router/search/hierarchy/upward_search.hpp"

namespace sidestep {

/// The shortest permitted path between two sets of seeds: upwards from both until the core, then across it.
/// Each thread needs its own, which allocates nothing once it has grown to fit.
class HierarchySearch {
public:
    /// The weight of the best path, or `bound` if none is lighter.
    Weight run(const FilteredHierarchy& hierarchy, SearchSources sources, SearchSources targets,
               Weight bound = unreachable, const Deadline& deadline = Deadline::never());
    /// After a run that beat its bound: appends the path's nodes, from one seed's to the other's.
    void append_path(const FilteredHierarchy& hierarchy, std::vector<NodeId>& nodes);
    /// By the last run.
    std::size_t settled() const { return below_[0].settled() + below_[1].settled() + settled_in_core_; }

private:
    static constexpr Rank no_parent = UpwardSearch::no_parent;

    /// The visits of the core, which is small and busy enough for plain arrays.
    struct CoreSide {
        std::vector<Weight> weights;
        std::vector<Rank> parents;
        std::vector<Rank> visited;
    };

    void search_below_core();
    void enter_core(const FilteredHierarchy& hierarchy);
    template <Direction Towards>
    void settle_in_contracted_core(const Hierarchy& top);
    template <Direction Towards>
    void settle_in_flat_core(const FilteredHierarchy& hierarchy);
    void cross_with_guide(const FilteredHierarchy& hierarchy, const Deadline& deadline);
    void improve_in_core(Direction direction, Rank place, Weight weight, Rank parent, Weight potential = 0);
    void append_core_path(const FilteredHierarchy& hierarchy);

    std::array<UpwardSearch, 2> below_;
    std::array<CoreSide, 2> core_;
    std::array<MinHeap, 2> queues_;
    Weight best_ = unreachable;
    Rank meeting_ = 0;
    bool meets_in_core_ = false;
    std::size_t settled_in_core_ = 0;

    ChPotential guide_;
    std::vector<SearchSource> potential_sources_;
    Unpacker unpacker_;
    std::vector<Rank> ranks_;
    std::vector<NodeId> core_nodes_;
};

}  // namespace sidestep
