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

/// A sum of costs, which may be more than a `Cost` holds.
struct TotalCost {
    double weight = 0;
    double duration = 0;
    double length = 0;

    void add(Cost cost) {
        weight += cost.weight;
        duration += cost.duration;
        length += cost.length;
    }
};

TotalCost total_cost_of(std::span<const Path> paths);
Flags flags_along(std::span<const Path> paths);

/// `weight`, `duration`, `distance`.
void write_cost_fields(JsonWriter& json, const Catalog& catalog, const TotalCost& cost);
/// `steps` and `summary`.
void write_step_fields(JsonWriter& json, const Request& request, const Leg& leg, LineFormat lines);
/// The object `annotation`.
void write_annotation(JsonWriter& json, const Request& request, const Leg& leg, const Annotations& wanted);

}  // namespace sidestep
