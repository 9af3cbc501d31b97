#pragma once

#include <array>
#include <atomic>
#include <vector>

#include "dataset/graph/graph.hpp"
#include "dataset/hierarchy/hop.hpp"
#include "router/weights/traffic/road_works.hpp"

namespace sidestep {

/// Which of a calibration's hourly factors applies to a road. A ferry has none, nor has a road whose speed
/// comes from a traffic file. On a capped road the quickest hour would lift the vehicle over its top speed or
/// its limit, so the hours only ever slow it.
enum class PaceGroup : std::uint8_t { street, fast_road, steady, capped_street, capped_fast_road };
inline constexpr std::size_t pace_group_count = 5;

/// The usual duration of a path, divided by `PaceGroup`. Within one hour and one time zone, that is all that
/// it takes to time the path.
struct PaceShares {
    /// The values of `zone` for a path that is wholly steady, and for one that crosses into another zone.
    static constexpr std::uint16_t no_zone = 1022;
    static constexpr std::uint16_t several_zones = 1023;
    /// The bits of `marks`.
    static constexpr std::uint16_t has_live_speed = 1;
    static constexpr std::uint16_t has_dated_row = 2;

    std::size_t largest_group() const { return std::ranges::max_element(durations) - durations.begin(); }

    friend PaceShares operator+(PaceShares a, const PaceShares& b) {
        for (std::size_t group = 0; group < a.durations.size(); ++group)
            a.durations[group] += b.durations[group];
        if (a.zone != b.zone && b.zone != no_zone) a.zone = a.zone == no_zone ? b.zone : several_zones;
        a.marks |= b.marks;
        return a;
    }

    std::array<Duration, pace_group_count> durations{};
    std::uint16_t zone = no_zone;
    /// What else on the path changes with the time. Only `PaceShareCache` sets them.
    std::uint16_t marks = 0;
};

/// Sorts the roads of one metric into their `PaceGroup`.
class PaceGrouping {
public:
    PaceGrouping(const Graph& graph, std::uint32_t ticks_per_second);

    /// For `duration` ticks on a node, or on a turn out of it. `graph` may have other traffic layers.
    PaceShares shares_on(const Graph& graph, NodeId node, Duration duration) const;

private:
    std::uint32_t ticks_per_second_;
    /// The lowest hourly factor of streets, and of fast roads.
    std::array<std::uint32_t, 2> quickest_{};
};

/// Finds the `PaceShares` of a hierarchy's arcs, and remembers those of recent shortcuts in 8 MB, or twice
/// that if roads may be capped. Threads may share it.
class PaceShareCache {
public:
    /// The arguments must outlive this. `works` may be null.
    PaceShareCache(const Graph& graph, const Hierarchy& hierarchy, const RoadWorks* works,
                   std::uint32_t ticks_per_second);

    /// As `PaceGrouping::shares_on`, with the marks.
    PaceShares shares_on(NodeId node, Duration duration) const;
    PaceShares shares_of(const Hop& hop) const;

private:
    const Graph& graph_;
    const Hierarchy& hierarchy_;
    const RoadWorks* works_;
    PaceGrouping grouping_;
    /// A shortcut's key is its number plus this many for each node before its own. Higher numbers are not
    /// kept.
    std::uint64_t keys_per_node_;
    /// An entry has a word for each group in use but the first, which takes the rest of the duration.
    std::size_t words_per_entry_;
    /// A direct-mapped table, empty if nothing in the graph changes with the time. Each word has the high
    /// bits of its shortcut's key, so words that were written by different threads either belong together or
    /// are rejected.
    mutable std::vector<std::atomic<std::uint64_t>> words_;
};

}  // namespace sidestep
