#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "base/util/deadline.hpp"
#include "base/util/min_heap.hpp"
#include "base/util/sparse_map.hpp"
#include "dataset/graph/cost.hpp"
#include "dataset/graph/ids.hpp"
#include "dataset/graph/rules.hpp"
#include "router/search/graph/end_rule.hpp"
#include "router/weights/penalties.hpp"

namespace sidestep {

/// A source of one direction of search: the start of a node, with the cost between there and the path's
/// terminal.
struct SearchSource {
    NodeId node;
    Cost cost;
    /// The index in `EndSearch::steps` of the step that found this source.
    std::uint32_t step;
};

using SearchSources = std::span<const SearchSource>;

/// One end of a path: the positions at which it may begin, or those at which it may end.
struct Terminal {
    struct Option {
        Position position;
        /// The weight that a path through this position starts with, such as that of earlier legs.
        Weight initial_weight = 0;
        /// For a query with a time: the ticks that other legs and stops take between that time and this
        /// position.
        std::uint64_t delay = 0;
    };

    /// Makes the terminal for a waypoint's departures (`forward`), or for its arrivals and their copies
    /// (`backward`).
    static Terminal at(const Graph& graph, const Rules& rules, std::span<const Position> positions,
                       Direction direction);

    /// The number of the option of a target at which `path` ends.
    std::size_t option_ending(const Path& path) const {
        return std::ranges::find(options, Position{path.nodes.back(), path.end_offset}, &Option::position) -
               options.begin();
    }

    std::vector<Option> options;
    /// Whether the path may have a run of open nodes at this end (see `EndRule`). False at a junction with a
    /// public road, and where public roads serve the stop.
    bool may_be_open = true;
};

/// Dijkstra's search over the run of open nodes at one end of a path (see `EndRule`). The nodes that it
/// reaches are the sources of the search in the hierarchy.
class EndSearch {
public:
    static constexpr std::uint32_t no_step = ~std::uint32_t{0};

    /// An entry in the search tree.
    struct Step {
        /// Forward, the start of a node that the source leads to. Backward, the target, or the end of a node
        /// that leads to it.
        Position position;
        /// The cost between `position` and the terminal.
        Cost cost;
        /// The step nearer the terminal, or `no_step`.
        std::uint32_t previous;
        /// The index of the terminal's option at the root.
        std::uint32_t option;
        /// Set on a restricted road for which the target has no exemption. Only the source's run can use it.
        bool needs_open_source = false;
    };

    void run(const Costing& costing, const Rules& rules, const Terminal& terminal, Direction direction,
             const Deadline& deadline);
    /// Searches from another terminal, with the other arguments of the last `run`. It reuses the turns that
    /// `EndRule` has already judged, which is several times faster for terminals in one private estate.
    void run_again(const Terminal& terminal, const Deadline& deadline);

    std::span<const Step> steps() const { return steps_; }
    /// The sources for the search in the hierarchy. A node may have several.
    std::span<const SearchSource> sources() const { return sources_; }
    /// The lightest source at `node`, which must have one.
    const SearchSource& source_at(NodeId node) const;

private:
    /// A node that a search has reached since the last `run`. Its links are made when it is first expanded.
    struct Place {
        Position entry;
        bool is_open;
        /// The cost of the whole node.
        Cost whole;
        std::uint32_t step = no_step;
        std::uint32_t first_link = no_step;
        std::uint32_t end_link = no_step;
    };
    /// A turn that the rule lets the search take from an open node.
    struct Link {
        std::uint32_t place;
        Cost cost;
        bool needs_open_source;
    };
    struct PlaceNumber {
        std::uint32_t number = no_step;
    };

    std::uint32_t place_of(NodeId node);
    std::span<const Link> links_of(std::uint32_t place);
    void start_at(const Terminal& terminal, std::uint32_t option);
    /// Relaxes the place's links. `cost` reaches from the terminal to the far end of the place's node.
    void expand(std::uint32_t place, Cost cost, std::uint32_t previous, std::uint32_t option);

    const Costing* costing_ = nullptr;
    const Rules* rules_ = nullptr;
    bool is_forward_ = true;
    std::optional<EndRule> rule_;
    std::vector<Place> places_;
    std::vector<Link> links_;
    SparseMap<PlaceNumber> place_by_node_;
    /// The places that have a step in this run.
    std::vector<std::uint32_t> reached_;
    std::vector<Step> steps_;
    std::vector<SearchSource> sources_;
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
