#pragma once

#include <span>

#include "core/io/json_writer.hpp"
#include "router/api/reply/route_style.hpp"
#include "router/search/engine/query.hpp"
#include "router/search/model/path.hpp"

// Writers for the parts of a leg's JSON.

namespace sidestep {

/// The paths from one waypoint that ends a leg to the next.
struct Leg {
    std::span<const Path> paths;
    /// The ends of the paths, so one more than there are paths.
    std::span<const Waypoint> waypoints;
};

/// Writes `weight`, `duration`, `distance`.
void write_cost_fields(JsonWriter& json, const Query& query, const TotalCost& cost);
/// Writes `steps` and `summary`.
void write_step_fields(JsonWriter& json, const Query& query, const Leg& leg, LineFormat lines);
/// Writes the object `annotation`.
void write_annotation(JsonWriter& json, const Query& query, const Leg& leg, const Annotations& wanted);

}  // namespace sidestep
