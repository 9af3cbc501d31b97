#pragma once

#include <optional>
#include <span>
#include <vector>

#include "router/search/ch/query_hierarchy.hpp"
#include "router/search/graph/end_search.hpp"
#include "router/search/snap/waypoint.hpp"

namespace sidestep {

/// Chooses all legs of a route together by dynamic programming, since the direction of arrival at a waypoint
/// decides how the next leg can leave. It works from the end whose time is known, so backwards for a time of
/// arrival, and searches each leg once for each direction at its other end.
class RouteBuilder {
public:
    /// The arguments must outlive this.
    RouteBuilder(const Query& query, std::span<const Waypoint> waypoints, bool continue_straight);

    /// Builds the route, and reuses the legs of earlier calls that `forget` has not dropped.
    std::optional<Route> build();
    /// The number of the leg to be searched next, which after a failure is the one with no path.
    std::size_t next_leg() const { return is_forward_ ? stages_.size() : leg_count() - 1 - stages_.size(); }
    /// Drops the legs that depend on a waypoint.
    void forget(std::size_t stop);

private:
    /// The best route between the end whose time is known and one side of a waypoint.
    struct Part {
        /// The positions of arrival at the waypoint that this part holds for.
        std::vector<Position> arrivals;
        /// The part's leg next to that waypoint.
        Path leg;
        std::uint64_t weight = 0;
        /// The time of its legs and stops, that at the waypoint included.
        std::uint64_t ticks = 0;
        /// Only backwards: how often it turns round at a waypoint against `continue_straight`.
        std::size_t forced_turns = 0;
        /// The number of the part that this one extends, in the stage before.
        std::size_t previous = 0;
    };
    /// The parts that end at one waypoint, lightest first.
    using Stage = std::vector<Part>;

    /// A terminal, and for each of its options the number of the part that it continues.
    struct LegEnd {
        Terminal terminal;
        std::vector<std::size_t> parts;
        /// Only for a source: the labels of any turn from the end of the leg before.
        std::vector<Labels> turn_labels;
    };

    std::size_t leg_count() const { return waypoints_.size() - 1; }
    Terminal departures_from(std::size_t stop) const;
    Terminal arrivals_at(std::size_t stop) const;
    std::vector<Terminal> sides_of(std::size_t stop) const;
    LegEnd source_after(std::size_t stop, std::span<const Part> parts, bool may_turn_round) const;
    LegEnd target_before(std::size_t stop, std::size_t max_forced_turns) const;
    std::optional<Part> search(const LegEnd& source, const LegEnd& target) const;
    Stage stage_forwards() const;
    Stage stage_backwards() const;

    const Query& query_;
    const QueryHierarchy hierarchy_;
    std::span<const Waypoint> waypoints_;
    bool continue_straight_;
    bool is_forward_;
    /// One for each leg that has been searched.
    std::vector<Stage> stages_;
};

}  // namespace sidestep
