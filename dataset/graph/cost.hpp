#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>

#include "base/geo/coordinate.hpp"

namespace sidestep {

/// The quantity that searches minimise: time in ticks (`Catalog::ticks_per_second`), scaled by the profile's
/// weight factors.
using Weight = std::uint32_t;
/// Time in ticks.
using Duration = std::uint32_t;

/// The infinite weight. Two weights up to this value add without overflow.
inline constexpr Weight unreachable = 0x7FFF'FFFF;

constexpr Weight add_weights(Weight a, Weight b) noexcept { return std::min(a + b, unreachable); }

/// Rounds a number of ticks to a weight or duration that is still finite.
inline std::uint32_t whole_ticks(double ticks) {
    return static_cast<std::uint32_t>(std::lrint(std::clamp<double>(ticks, 0, unreachable - 1)));
}

/// The weight, duration and length of a path. Addition saturates the weight at `unreachable`.
struct Cost {
    Weight weight = 0;
    Duration duration = 0;
    Length length = 0;

    constexpr bool is_finite() const noexcept { return weight < unreachable; }
    friend constexpr bool operator==(Cost, Cost) = default;
    friend constexpr Cost operator+(Cost a, Cost b) noexcept {
        return {add_weights(a.weight, b.weight), a.duration + b.duration, a.length + b.length};
    }
};

/// A cost in the units of replies: seconds and metres. The weight is in seconds too, or in metres under a
/// metric that minimises distance.
struct Travel {
    double weight = 0;
    double duration = 0;
    double distance = 0;
};

/// Selects the weight, duration or length of a `Cost`.
using Measure = std::uint32_t Cost::*;

inline constexpr Cost no_way{.weight = unreachable};

/// The cost between two offsets, by linear interpolation of `whole`.
constexpr Cost share_of(Cost whole, Length from, Length to) {
    if (!whole.is_finite()) return no_way;
    if (to - from == whole.length) return whole;
    const auto part = [&](std::uint64_t amount) {
        return static_cast<std::uint32_t>(amount * to / whole.length - amount * from / whole.length);
    };
    return {part(whole.weight), part(whole.duration), to - from};
}

}  // namespace sidestep
