#pragma once

#include <string>

#include "dataset/graph/cost.hpp"

namespace sidestep {

/// The most time metrics that a profile declares. A time metric is one that has speeds of its own.
inline constexpr std::size_t max_time_metrics = 4;
/// The most variants of those: one for each preset, with and without a trailer.
inline constexpr std::size_t max_variants = 128;

/// One set of weights. A dataset's metrics share its graph, and each but the variants has its own hierarchy.
struct Metric {
    std::string name = "fastest";
    /// The `weight_name` of replies: "duration" where weight is time alone, else "routability" or "distance".
    std::string weight_name = "routability";
    /// A distance metric has no speeds. Its weight is the length, and its durations are a time metric's.
    bool minimises_distance = false;
    /// Whether `contract` prepares it unless told otherwise.
    bool is_default = true;
    /// The highest in any country, in km/h, or 0 if unknown.
    double top_speed = 0;
    /// A variant is the time metric `base` under another vehicle's speed limits. It has that metric's name,
    /// and a revision of its hierarchy.
    bool is_variant = false;
    std::size_t base = 0;
};

/// The metric that a search minimises, and the time metric that gives its durations. They differ only if the
/// first minimises distance. Both are positions in `Catalog::metrics`.
struct MetricChoice {
    std::size_t metric = 0;
    std::size_t speeds = 0;

    friend constexpr bool operator==(MetricChoice, MetricChoice) = default;
};

/// The weight and duration of one kilometre of a road, in ticks.
struct Pace {
    static constexpr std::uint32_t closed = 0xFFFF'FFFF;

    std::uint32_t weight = closed;
    std::uint32_t duration = 0;

    constexpr Cost over(Length length) const noexcept {
        const auto ticks = [&](std::uint64_t per_kilometre) {
            return static_cast<std::uint32_t>(
                std::min<std::uint64_t>((per_kilometre * length + 50'000) / 100'000, unreachable - 1));
        };
        return {weight == closed ? unreachable : ticks(weight), ticks(duration), length};
    }

    friend constexpr auto operator<=>(Pace, Pace) = default;
};

}  // namespace sidestep
