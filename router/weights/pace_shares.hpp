#pragma once

#include <array>
#include <atomic>
#include <vector>

#include "dataset/graph/graph.hpp"
#include "dataset/hierarchy/hop.hpp"
#include "router/weights/traffic/road_works.hpp"

namespace sidestep {

/// Which of a calibration's hourly factors applies to a road. A ferry has none, nor has a road whose speed
/// comes from a traffic file.
enum class PaceGroup : std::uint8_t { street, fast_road, steady };

/// The usual duration of a path, divided by `PaceGroup`. Within one hour and one time zone, that is all that
/// it takes to time the path.
struct PaceShares {
    /// The values of `zone` for a path that is wholly steady, and for one that crosses into another zone.
    static constexpr std::uint16_t no_zone = 1022;
    static constexpr std::uint16_t several_zones = 1023;
    /// The bits of `marks`.
    static constexpr std::uint16_t has_live_speed = 1;
    static constexpr std::uint16_t has_dated_row = 2;

    /// For `duration` ticks on a node, or on a turn out of it.
    static PaceShares on(const Graph& graph, NodeId node, Duration duration);

    friend PaceShares operator+(PaceShares a, const PaceShares& b) {
        for (std::size_t group = 0; group < a.durations.size(); ++group)
            a.durations[group] += b.durations[group];
        if (a.zone != b.zone && b.zone != no_zone) a.zone = a.zone == no_zone ? b.zone : several_zones;
        a.marks |= b.marks;
        return a;
    }

    std::array<Duration, 3> durations{};
    std::uint16_t zone = no_zone;
    /// What else on the path changes with the time. Only `PaceShareCache` sets them.
    std::uint16_t marks = 0;
};

/// Finds the `PaceShares` of a hierarchy's arcs, and remembers those of recent shortcuts in 8 MB. Threads may
/// share it.
class PaceShareCache {
public:
    /// The arguments must outlive this. `works` may be null.
    PaceShareCache(const Graph& graph, const Hierarchy& hierarchy, const RoadWorks* works);

    /// As `PaceShares::on`, with the marks.
    PaceShares shares_on(NodeId node, Duration duration) const;
    PaceShares shares_of(const Hop& hop) const;

private:
    /// Each word has the high bits of its shortcut's key, so words that were written by different threads
    /// either belong together or are rejected.
    struct Entry {
        std::atomic<std::uint64_t> fast_and_zone;
        std::atomic<std::uint64_t> steady_and_marks;
    };

    const Graph& graph_;
    const Hierarchy& hierarchy_;
    const RoadWorks* works_;
    /// A shortcut's key is its number plus this many for each node before its own. Higher numbers are not
    /// kept.
    std::uint64_t keys_per_node_;
    /// A direct-mapped table. Empty if nothing in the graph changes with the time.
    mutable std::vector<Entry> entries_;
};

}  // namespace sidestep
