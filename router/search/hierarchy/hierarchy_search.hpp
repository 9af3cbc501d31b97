#pragma once

#include <array>
#include <vector>

#include "router/search/hierarchy/core_search.hpp"
#include "router/search/hierarchy/unpacker.hpp"
#include "router/search/hierarchy/upward_search.hpp"

namespace sidestep {

/// The shortest permitted path between two sets of nodes: upwards from both as far as the core, then across
/// it. Each thread needs its own, which allocates nothing once it has grown to fit.
class HierarchySearch {
public:
    /// The weight of the best path, or `bound` if none is lighter.
    Weight run(const FilteredHierarchy& hierarchy, SearchSources sources, SearchSources targets,
               Weight bound = unreachable, const Deadline& deadline = Deadline::never());
    /// After a run that beat its bound: appends the path's nodes, from a source's to a target's.
    void append_path(const FilteredHierarchy& hierarchy, std::vector<NodeId>& nodes);

    /// The nodes that the last run settled.
    std::size_t settled() const { return below_[0].settled() + below_[1].settled() + core_.settled(); }

private:
    Weight search_below_core(Weight bound);

    /// By `Direction`.
    std::array<UpwardSearch, 2> below_;
    CoreSearch::Entries entries_;
    CoreSearch core_;
    /// Where the two sides meet, unless they do so in the core.
    Rank meeting_ = 0;
    bool meets_in_core_ = false;
    Unpacker unpacker_;
    std::vector<Rank> ranks_;
};

}  // namespace sidestep
