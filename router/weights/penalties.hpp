#pragma once

#include <algorithm>
#include <memory>
#include <optional>
#include <vector>

#include "base/geo/polygon.hpp"
#include "dataset/graph/catalog.hpp"
#include "dataset/graph/cost.hpp"
#include "dataset/graph/graph.hpp"
#include "dataset/graph/ids.hpp"
#include "dataset/graph/labels.hpp"
#include "dataset/graph/path.hpp"

namespace sidestep {

/// Multiplies the weight of roads and turns with one of `flags`. Of several that apply, the largest counts.
struct Discouraged {
    Flags flags;
    /// At least 1.
    double factor;

    friend bool operator==(const Discouraged&, const Discouraged&) = default;
};

/// The `Discouraged` rules for a vehicle, from factors by label number. Factors of 1 or less are dropped.
inline std::vector<Discouraged> discouraged_for(const Vehicle& vehicle,
                                                const std::map<std::size_t, double>& factors) {
    std::vector<Discouraged> rules;
    for (const auto& [label, factor] : factors)
        if (factor > 1 && vehicle.label_flags[label].any())
            rules.push_back({vehicle.label_flags[label], factor});
    return rules;
}

/// The rules of a request that a filter cannot express: `discourage`, `avoid_area` and `avoid_ways`. They
/// only raise weights, so the hierarchy's distances stay lower bounds.
struct Penalties {
    std::vector<Discouraged> discouraged;

    /// A part of a road that lies in an avoided area or on an avoided way, in centimetres from the road's
    /// first stored point.
    struct Closure {
        RoadId road;
        Length from;
        Length to;
        /// Set for a dated closure, which may close one direction alone.
        std::optional<Direction> only;

        friend auto operator<=>(const Closure&, const Closure&) = default;
    };
    /// Sorted by road. An area closes only the roads near its border. Any other road lies wholly inside or
    /// outside, and no path from outside reaches one inside.
    std::vector<Closure> closures;
    /// The union of the avoided areas, or null.
    std::shared_ptr<const Region> area;
    /// The avoided OSM ways, sorted.
    std::vector<OsmId> ways;

    bool empty() const { return discouraged.empty() && closures.empty() && !area; }
    /// `penalties`, which may be null, and one more closure. Nullopt if they have it already.
    static std::optional<Penalties> with(const Penalties* penalties, const Closure& closure);
    Penalties closures_alone() const { return {.closures = closures, .area = area, .ways = ways}; }
    /// Whether a point on a segment of a road lies in an avoided area or on an avoided way.
    bool closes(const Graph& graph, RoadId road, std::uint32_t segment, Coordinate point) const {
        return (area && area->contains(point)) ||
               (!ways.empty() && std::ranges::binary_search(ways, graph.way_run_at(road, segment).way));
    }
};

/// The costs of nodes and turns under a request's penalties, if it has any. A part of a node that touches a
/// closure costs `no_way`. Filters are not applied here.
class Costing {
public:
    explicit Costing(const Graph& graph, const Penalties* penalties = nullptr)
        : graph_{graph}, penalties_{penalties != nullptr && !penalties->empty() ? penalties : nullptr} {}

    const Graph& graph() const { return graph_; }
    bool has_penalties() const { return penalties_ != nullptr; }

    /// The cost of a whole node in the middle of a path. It skips the test for a road deep inside an avoided
    /// area, which no path from outside can reach.
    Cost of(NodeId node) const {
        const Cost whole = graph_[node].cost;
        return has_penalties() ? penalised(whole, node, 0, whole.length) : whole;
    }
    /// The cost of the part of `node` between two offsets from its start.
    Cost of(NodeId node, Length from, Length to) const {
        const Cost part = graph_.cost_between(node, from, to);
        if (!has_penalties()) return part;
        return is_deep_in_area(node) ? no_way : penalised(part, node, from, to);
    }
    /// The cost from `position` to the end of its node.
    Cost onward(Position position) const {
        return of(position.node, position.offset, graph_[position.node].cost.length);
    }
    Cost of(Turn turn) const {
        const TurnCost& cost = graph_[turn.cost];
        return has_penalties() ? discouraged(cost.cost(), graph_[cost.labels]) : cost.cost();
    }

    /// Sets the cost and labels of a path from its nodes and offsets.
    void add_up(Path& path) const;

private:
    bool is_deep_in_area(NodeId node) const;
    Cost penalised(Cost cost, NodeId node, Length from, Length to) const;
    Cost discouraged(Cost cost, const Labels& labels) const;

    const Graph& graph_;
    const Penalties* penalties_;
};

}  // namespace sidestep
