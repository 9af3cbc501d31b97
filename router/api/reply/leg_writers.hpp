#pragma once

#include <span>

#include "core/io/json_writer.hpp"
#include "router/api/reply/route_style.hpp"
#include "router/search/model/path.hpp"

// The parts of a route's JSON.

namespace sidestep {

/// The paths from one waypoint that ends a leg to the next.
struct Leg {
    std::span<const Path> paths;
    /// One more than `paths`.
    std::span<const Waypoint> waypoints;
};

/// `weight`, `duration`, `distance`.
void write_cost_fields(JsonWriter& json, const Catalog& catalog, const TotalCost& cost);
/// `steps` and `summary`.
void write_step_fields(JsonWriter& json, const Query& query, const Leg& leg, LineFormat lines);
/// The object `annotation`.
void write_annotation(JsonWriter& json, const Query& query, const Leg& leg, const Annotations& wanted);

}  // namespace sidestep
