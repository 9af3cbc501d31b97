#pragma once

#include <functional>
#include <set>
#include <string>

#include "router/verify/plain_clock.hpp"
#include "router/verify/plain_dijkstra.hpp"

namespace sidestep {

/// The reference for requests with a time: Dijkstra's algorithm from the end whose time is known. Each node
/// keeps its lightest path, with that path's time. Paths do not wait for a ban to end.
class TimedDijkstra {
public:
    /// The cost of a part of a node under the dated rows of traffic files, as they are at some time.
    using DatedCosts = std::function<Cost(NodePart, UtcTime)>;

    /// `stated` must have a time.
    TimedDijkstra(const Catalog& catalog, const Graph& graph, const StatedRules& stated,
                  DatedCosts dated = {});

    /// The cost of the path that has the least `measure`, or `no_way`.
    Cost cost(const PlainDijkstra::End& source, const PlainDijkstra::End& target,
              Measure measure = &Cost::weight) const;
    Cost cost(const Waypoint& from, const Waypoint& to) const {
        return cost(lifted_.source_at(from), lifted_.target_at(to));
    }

    /// What is wrong with `path`, or an empty string.
    std::string fault_in(const Path& path, const Waypoint& from, const Waypoint& to) const;

private:
    using Part = PlainDijkstra::Part;
    using Progress = PlainClock::Progress;

    /// The ends of one request.
    struct Ends {
        PlainDijkstra::End source;
        PlainDijkstra::End target;
        /// Where a timed ban that spares destination traffic does not hold.
        std::set<NodeId> zone;
    };

    Ends ends_of(const PlainDijkstra::End& source, const PlainDijkstra::End& target) const;
    std::set<NodeId> zone_around(const PlainDijkstra::End& end, Part part) const;
    /// The costs from `along` and `across` are not finite if a timed ban forbids the passage.
    Progress along(const Ends& ends, NodeId node, Length from, Length to, Progress before) const;
    Progress across(const Ends& ends, NodeId from, Turn turn, Progress before) const;
    Cost cost_forwards(const Ends& ends, Measure measure) const;
    Cost cost_backwards(const Ends& ends, Measure measure) const;

    const Graph& graph_;
    bool is_arrival_;
    PlainDijkstra lifted_;
    PlainDijkstra untimed_;
    PlainClock clock_;
    DatedCosts dated_;
};

}  // namespace sidestep
