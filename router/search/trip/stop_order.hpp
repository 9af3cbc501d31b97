#pragma once

#include <optional>
#include <span>
#include <vector>

#include "core/graph/cost.hpp"
#include "core/util/deadline.hpp"

namespace sidestep {

/// The constraints on a trip's ends: OSRM's `roundtrip`, `source=first` and `destination=last`.
struct TourShape {
    /// Whether the trip returns to the stop where it began.
    bool is_round = true;
    bool starts_at_first = false;
    /// A round trip with this alone begins and ends at the last stop.
    bool ends_at_last = false;
};

/// Up to this many stops, `order_stops` finds the best order.
inline constexpr std::size_t max_stops_ordered_exactly = 14;

/// Orders two or more stops to minimise the total duration. `table` holds the `count` × `count` costs in
/// row-major order. Returns nullopt if it finds no order whose legs all have a route. The result is
/// deterministic.
std::optional<std::vector<std::size_t>> order_stops(std::span<const Cost> table, std::size_t count,
                                                    const TourShape& shape,
                                                    const Deadline& deadline = Deadline::never());

}  // namespace sidestep
