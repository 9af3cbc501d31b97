#pragma once

#include <set>
#include <string>

#include "router/verify/plain_clock.hpp"
#include "router/verify/plain_dijkstra.hpp"

namespace sidestep {

/// The judge of requests with a time: Dijkstra's algorithm from the end whose time is known. Each node keeps
/// its lightest path, with that path's time, and no path waits.
class TimedDijkstra {
public:
    /// `stated` must have a time.
    TimedDijkstra(const Catalog& catalog, const Graph& graph, const StatedRules& stated);

    /// The weight of the best path, or `unreachable`.
    Weight weight(const Waypoint& from, const Waypoint& to) const;
    /// What is wrong with `path`, or an empty string.
    std::string fault_in(const Path& path, const Waypoint& from, const Waypoint& to) const;

private:
    using Part = PlainDijkstra::Part;

    /// The ends of one request.
    struct Ends {
        PlainDijkstra::End source;
        PlainDijkstra::End target;
        /// Where a timed ban that spares destination traffic does not hold.
        std::set<NodeId> zone;
    };

    Ends ends_of(const Waypoint& from, const Waypoint& to) const;
    std::set<NodeId> zone_around(const PlainDijkstra::End& end, Part part) const;
    /// These two are not finite if the clock forbids the passage.
    Cost along(const Ends& ends, NodeId node, Length from, Length to, std::uint64_t elapsed) const;
    Cost across(const Ends& ends, NodeId from, Turn turn, std::uint64_t elapsed) const;
    Weight weight_forwards(const Ends& ends) const;
    Weight weight_backwards(const Ends& ends) const;

    const Graph& graph_;
    bool is_arrival_;
    PlainDijkstra lifted_;
    PlainDijkstra untimed_;
    PlainClock clock_;
};

}  // namespace sidestep
