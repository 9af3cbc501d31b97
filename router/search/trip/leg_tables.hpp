#pragma once

#include <array>
#include <span>
#include <vector>

#include "router/search/engine.hpp"
#include "router/search/snap/waypoint.hpp"

namespace sidestep {

/// What the legs between a trip's stops cost as they would be driven: by the side from which the vehicle
/// came, if it may not turn round, and by the time of day. Legs run in the order of the search, so from their
/// end to their start for a time of arrival.
class LegTables {
public:
    static constexpr std::size_t max_sides = 4;
    /// Added to the ticks of a leg that moves a stop, or must turn round at one. It outweighs any duration.
    static constexpr std::int64_t fault = std::int64_t{1} << 42;
    static constexpr std::int64_t no_route = 256 * fault;

    /// The state of a vehicle that leaves a stop.
    struct Progress {
        /// The ticks of driving so far, with the faults.
        std::int64_t cost = ~std::uint64_t{0} >> 2;
        /// The ticks since the query's time, with the service times.
        std::uint64_t elapsed = 0;
    };
    /// The least progress for each side of one stop.
    using Sides = std::array<Progress, max_sides>;

    /// Makes `table_count` tables, spread evenly over `span` ticks from the query's time.
    LegTables(const Query& query, const std::vector<Waypoint>& stops, bool continue_straight,
              std::size_t table_count, std::uint64_t span);

    std::size_t stop_count() const { return service_ticks_.size(); }
    std::size_t side_count(std::size_t stop) const { return first_side_[stop + 1] - first_side_[stop]; }
    /// Numbers the sides of all stops in turn. That of `stop_count` is how many there are.
    std::size_t first_side(std::size_t stop) const { return first_side_[stop]; }

    /// The cost between two numbered sides, for a leg that begins at `elapsed`.
    std::int64_t cost(std::size_t from, std::size_t to, std::uint64_t elapsed) const {
        const std::size_t cell = from * first_side_.back() + to;
        if (tables_.size() == 1) return tables_[0][cell];
        const double position = std::min(1.0 * elapsed / interval_, tables_.size() - 1.0);
        const auto before = std::min(static_cast<std::size_t>(position), tables_.size() - 2);
        const std::int64_t one = tables_[before][cell];
        const std::int64_t other = tables_[before + 1][cell];
        // A ban may begin or end anywhere between two tables.
        if (one >= fault || other >= fault) return std::max(one, other);
        return one + static_cast<std::int64_t>((position - before) * (other - one));
    }
    /// The progress after a leg between two numbered sides, and after the stop `to_stop`.
    Progress after(Progress before, std::size_t from, std::size_t to, std::size_t to_stop) const {
        const std::int64_t leg = cost(from, to, before.elapsed);
        return {before.cost + leg, before.elapsed + leg % fault + service_ticks_[to_stop]};
    }
    /// The same for all sides of two stops.
    Sides after(const Sides& before, std::size_t from, std::size_t to) const;

private:
    std::vector<std::int64_t> table_at(const Query& query, const std::vector<Waypoint>& stops) const;

    std::vector<std::uint64_t> service_ticks_;
    std::vector<std::size_t> first_side_{0};
    /// The positions of each side. Empty if the vehicle may turn round.
    std::vector<std::vector<Position>> sides_;
    double interval_;
    std::vector<std::vector<std::int64_t>> tables_;
};

}  // namespace sidestep
