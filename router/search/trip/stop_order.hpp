#pragma once

#include <optional>
#include <span>
#include <vector>

#include "core/graph/cost.hpp"
#include "core/util/deadline.hpp"

namespace sidestep {

struct TourShape {
    /// Whether it goes back to the stop where it began.
    bool is_round = true;
    bool starts_at_first = false;
    /// A round trip with this alone begins and ends at the last stop.
    bool ends_at_last = false;
};

/// Up to this many stops, `order_stops` finds the best order.
inline constexpr std::size_t most_stops_ordered_exactly = 14;

/// The order that takes least time to visit two or more stops, each once, given the cost from each to each,
/// row after row. Nothing if no order has a route all along. Equal tables give equal orders.
std::optional<std::vector<std::size_t>> order_stops(std::span<const Cost> table, std::size_t count,
                                                    const TourShape& shape,
                                                    const Deadline& deadline = Deadline::never());

}  // namespace sidestep
