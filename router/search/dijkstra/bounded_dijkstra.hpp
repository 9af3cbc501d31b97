#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "core/util/min_heap.hpp"
#include "core/util/sparse_map.hpp"
#include "router/search/engine/query.hpp"
#include "router/search/model/end_rule.hpp"
#include "router/search/model/path.hpp"

namespace sidestep {

/// Dijkstra's search on the turn graph, out of some positions or back from them, up to a limit. Its memory
/// follows the search, not the graph. It keeps the query's rules, but not its penalties.
class BoundedDijkstra {
public:
    enum class Flow : std::uint8_t { outward, inward };

    /// What the search minimises: a blend of time and length.
    struct Metric {
        double per_tick = 0;
        double per_centimetre = 0;

        double of(Cost cost) const { return per_tick * cost.duration + per_centimetre * cost.length; }
    };

    using Phase = EndRule::Phase;

    /// The best way to a node. There can be one for each phase, and one more for each start on the node.
    struct Visit {
        /// Where the flood enters the node: at a start, else at its beginning (outward) or end (inward).
        Position entry;
        /// From the start to there.
        Cost cost;
        /// The price of that, and the start's handicap.
        std::uint32_t key;
        /// Counted in the order of `add_start`.
        std::uint32_t start;
        std::uint32_t parent;
        Phase phase;
    };

    BoundedDijkstra(const Query& query, Flow flow, Metric metric)
        : query_{query},
          rule_{query.graph(), query.rules, flow == Flow::outward ? Direction::forward : Direction::backward},
          flow_{flow},
          metric_{metric} {}

    /// Forgets the last search. The next goes no further than the duration and the length of `limit`.
    void reset(Cost limit);
    void add_start(Position position, std::uint32_t initial_weight = 0);
    /// The visit with the next key, valid until the next call. Null when none is left.
    const Visit* next();

    /// In no order. Final once `next` has returned them.
    std::span<const Visit> visits() const { return visits_; }
    /// Appends the nodes from the start to `last`.
    void append_nodes(const Visit& last, std::vector<NodeId>& nodes) const;

private:
    static constexpr std::uint32_t no_visit = 0xFFFF'FFFF;

    /// A node's visit in each phase. Starts are not among them.
    struct Known {
        std::array<std::uint32_t, 3> visits{no_visit, no_visit, no_visit};
    };

    void expand(std::uint32_t from);
    void relax(std::uint32_t from, NodeId node, Turn turn, Cost cost);

    const Query& query_;
    EndRule rule_;
    Flow flow_;
    Metric metric_;
    Cost limit_;
    std::vector<std::uint32_t> initial_weights_;
    std::vector<Visit> visits_;
    SparseMap<Known> known_;
    MinHeap queue_;
    std::size_t settled_ = 0;
};

}  // namespace sidestep
