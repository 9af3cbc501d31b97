#pragma once

#include <array>

#include "base/time/moment.hpp"
#include "dataset/graph/ids.hpp"
#include "dataset/graph/road.hpp"

// A timetable gives the labels and pace of a road or turn at different times. A request without a time uses
// only the ordinary labels, which are the safe reading. See docs/time.md.

namespace sidestep {

/// The labels and pace that apply under one combination of time conditions. A timetable is a list of cases.
struct TimedCase {
    static constexpr std::size_t max_conditions = 4;

    /// Positions in `Catalog::conditions`.
    std::array<std::uint32_t, max_conditions> conditions{};
    std::uint32_t condition_count = 0;
    /// A bit for each of `conditions` that must hold. The other conditions must not hold.
    std::uint32_t holding = 0;
    /// The labels in this case. The road or turn also keeps its own, except for `Catalog::timed_flags`.
    LabelsId labels{};
    /// `none` unless the speed limit depends on the time.
    PaceId pace = none<PaceId>;

    friend constexpr auto operator<=>(const TimedCase&, const TimedCase&) = default;
};

/// A node that has a timetable. It is never a copy: copies use their original's timetable.
struct TimedNode {
    NodeId node;
    TimetableId timetable;
};

/// How long travel takes in each hour of the week, as a calibration found it.
struct HourlyPaces {
    /// The value in `factors` that leaves a duration unchanged.
    static constexpr std::uint32_t usual = 1000;
    static constexpr std::size_t hours_per_week = 168;

    static constexpr bool is_fast(RoadClass road_class) { return road_class <= RoadClass::trunk; }
    /// The hour of the week, from 0 for Monday's first hour.
    static constexpr std::size_t hour_of_week(LocalTime time) {
        const auto day = std::chrono::floor<std::chrono::days>(time);
        return 24 * (std::chrono::weekday{day}.iso_encoding() - 1) + (time - day) / std::chrono::hours{1};
    }

    /// The factors on durations, in thousandths: first for slower roads, then for the classes that are
    /// `is_fast`.
    std::array<std::array<std::uint32_t, hours_per_week>, 2> factors{};
};

/// When a request travels.
struct TravelTime {
    UtcTime moment;
    /// Whether `moment` is that of the arrival, and not of the departure.
    bool is_arrival = false;
    /// Whether the request has no time, and leaves now only as far as the dated rows of traffic files go.
    bool is_implied = false;
    /// The present, which live speeds describe.
    UtcTime now;
};

}  // namespace sidestep
