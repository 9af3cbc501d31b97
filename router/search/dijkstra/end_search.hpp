#pragma once

#include <span>
#include <vector>

#include "core/graph/catalog.hpp"
#include "core/util/deadline.hpp"
#include "core/util/min_heap.hpp"
#include "core/util/sparse_map.hpp"
#include "router/search/model/costing.hpp"
#include "router/search/model/end_rule.hpp"
#include "router/search/model/search_source.hpp"
#include "router/search/model/waypoint.hpp"

namespace sidestep {

/// Whether being at `from` is being at `to`. At a junction no position of the one is a position of the other.
inline bool is_same_place(const Waypoint& from, const Waypoint& to) {
    return from.location == to.location && !to.stop.bearing && to.stop.approach == Approach::unrestricted;
}

/// Where a path may begin or end.
struct Terminal {
    struct Option {
        Position position;
        /// What it took to get there.
        Weight initial_weight = 0;
    };

    /// A waypoint's departures (`forward`), or its arrivals with their copies (`backward`).
    static Terminal at(const Graph& graph, const Rules& rules, std::span<const Position> positions,
                       Direction direction);

    std::vector<Option> options;
    /// False at a junction with a public road: standing there gives no right to the private one beside it.
    bool may_be_open = true;
};

/// The small plain search out of one end of a path, up to where the hierarchy takes over.
class EndSearch {
public:
    static constexpr std::uint32_t no_step = ~std::uint32_t{0};

    struct Step {
        /// Forward, the start of a node that the source leads to. Backward, the target, or the end of a node
        /// that leads to it.
        Position position;
        /// Between that position and the terminal.
        Cost cost;
        /// The step nearer the terminal, or `no_step`.
        std::uint32_t previous;
        /// The terminal's option that it comes from.
        std::uint32_t option;
        /// Set for a target at a public junction, on a road that is not public.
        bool needs_open_source = false;
    };

    void run(const Costing& costing, const Rules& rules, const Terminal& terminal, Direction direction,
             const Deadline& deadline);

    std::span<const Step> steps() const { return steps_; }
    /// A node may have several.
    std::span<const SearchSource> sources() const { return sources_; }
    /// The cheapest at `node`, which must have one.
    const SearchSource& source_at(NodeId node) const;

private:
    using Phase = EndRule::Phase;
    struct Known {
        std::uint32_t step = no_step;
    };

    void leave(Position from, Cost cost, std::uint32_t previous, std::uint32_t option, bool is_open);
    void come_to(std::uint32_t step);
    void reach(const Step& step);

    const Costing* costing_ = nullptr;
    std::optional<EndRule> rule_;
    std::vector<Step> steps_;
    std::vector<SearchSource> sources_;
    SparseMap<Known> known_;
    MinHeap queue_;
};

/// The cost from `source` along its own node to a step of a backward search, and on to the target. Not finite
/// unless the step lies ahead on that node.
inline Cost direct_cost(const Costing& costing, Position source, bool may_be_open,
                        const EndSearch::Step& step) {
    if (source.node != step.position.node || source.offset > step.position.offset) return no_way;
    if (step.needs_open_source && !may_be_open && source.offset < step.position.offset) return no_way;
    return costing.of(source.node, source.offset, step.position.offset) + step.cost;
}

}  // namespace sidestep
