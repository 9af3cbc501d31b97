#pragma once

#include "core/graph/graph.hpp"

// How a driver tells roads apart: by their kind and by their signs.

namespace sidestep {

constexpr bool is_fast(const Way& way) { return way.road_class <= RoadClass::trunk; }
constexpr bool is_highway(const Way& way) { return is_fast(way) && !way.is_link; }
constexpr bool is_ramp(const Way& way) { return is_fast(way) && way.is_link; }
/// A driveway, track or path, which nobody takes for the street.
constexpr bool is_byway(const Way& way) { return way.road_class >= RoadClass::service; }
constexpr bool is_circle(const Way& way) { return way.circle != Circle::no; }
constexpr bool is_signed(const Way& way) { return way.name != TextId{} || way.ref != TextId{}; }

/// Whether both are signed, and as one street. North Main Street is one with South Main Street.
bool is_same_street(const Graph& graph, const Way& a, const Way& b);

/// Whether the signs of `to` would be news to a driver who comes from `from`.
inline bool is_new_street(const Graph& graph, const Way& from, const Way& to) {
    return is_signed(to) && !is_same_street(graph, from, to);
}

}  // namespace sidestep
