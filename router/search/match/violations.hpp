#pragma once

#include <optional>
#include <vector>

#include "base/util/min_heap.hpp"
#include "router/search/graph/step_costs.hpp"

namespace sidestep {

/// Something that a matched path does although the map forbids it.
struct Violation {
    /// A `ban` is a label or a size limit, and a `closure` comes from traffic. `no_through` is the use of a
    /// road that is open only at a route's ends.
    enum class Kind : std::uint8_t { one_way, turn, ban, closure, timed, no_through };

    Kind kind;
    /// The first forbidden node, or the node that a forbidden turn leads onto.
    NodeId node;
    /// The labels of that node or turn.
    Labels labels;
};

/// The filter that keeps out only the labels in the request's `avoid`. A matching never breaks it.
Filter unavoided_labels(const Query& query);

/// The same place on the other direction of its road.
inline Position turned_round(const Graph& graph, Position position) {
    const NodeId back = reversed(graph.original(position.node));
    return {back, graph.nodes[index(back)].length - position.offset};
}

/// A lower bound on the length from the start of a node to the roads near a point.
class LengthToPoint {
public:
    LengthToPoint(const Graph& graph, Coordinate point, double radius)
        : graph_{&graph}, plane_{point}, radius_{radius} {}

    double operator()(NodeId node) const {
        const auto points = graph_->points_of(graph_->road_of(node));
        const auto [x, y] =
            plane_.project(graph_->direction_of(node) == Direction::forward ? points.front() : points.back());
        // The local plane overstates some long distances.
        return std::max(0.0, 98 * std::sqrt(x * x + y * y) - 100 * radius_);
    }

private:
    const Graph* graph_;
    LocalPlane plane_;
    double radius_;
};

/// Dijkstra's search over the roads as they are built: in both directions, and with every turn at every
/// junction. It minimises length, with a surcharge on what the map forbids. What the request itself avoids
/// stays closed.
class ViolationSearch {
public:
    struct Start {
        Position position;
        /// In centimetres, as all keys are.
        double key;
        Length max_length;
        /// As `Terminal::Option::delay`.
        std::uint64_t delay;
    };
    /// A path from a start to `end`.
    struct Reach {
        Position end;
        Cost cost;
        Length surcharge = 0;
        std::uint32_t start = 0;
        /// The number of the reach that ends where the path enters its last node.
        std::uint32_t parent = ~std::uint32_t{0};
        bool violates = false;
    };

    /// `costs` tells what is lawful, and must outlive this.
    explicit ViolationSearch(StepCosts& costs);

    /// Returns the shortest reach of each node's beginning, and the starts. They last until the next call.
    std::span<const Reach> run(std::span<const Start> starts, const LengthToPoint& length_left);
    /// Goes on from a reach to a later offset of its node. The cost is not finite if the request avoids that.
    Reach onward(Reach reach, Length offset);
    void append_nodes(const Reach& reach, std::vector<NodeId>& nodes) const;

    /// Sets the costs and labels of any path over the roads as they are built, and returns its first
    /// violation.
    std::optional<Violation> add_up(Path& path, std::uint64_t delay);

private:
    struct Step {
        Cost cost;
        std::optional<Violation::Kind> violation;
    };

    Step along(NodePart part, std::uint64_t delay);
    Step across(NodeId from, std::optional<Turn> turn, std::uint64_t delay);
    std::optional<Violation::Kind> forbidden_by(const Labels& labels, Violation::Kind if_unlawful) const;
    /// The node that leaves a junction as `exit` does, which may be a copy, and the turn onto it if there is
    /// one.
    std::pair<NodeId, std::optional<Turn>> turn_onto(NodeId from, NodeId exit) const;
    void expand(std::uint32_t number, const LengthToPoint& length_left);
    std::uint32_t key_of(const Reach& reach) const;

    StepCosts& costs_;
    const Query& query_;
    const Graph& graph_;
    /// The graph with no traffic, and so with no closures.
    Graph extracted_;
    Filter unavoided_;
    std::span<const Start> starts_;
    std::vector<Reach> reaches_;
    /// For each node, the number of its reach plus one.
    SparseMap<std::uint32_t> numbers_;
    MinHeap queue_;
};

}  // namespace sidestep
