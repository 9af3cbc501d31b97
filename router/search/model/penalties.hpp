#pragma once

#include <memory>
#include <vector>

#include "core/geo/polygon.hpp"
#include "core/graph/catalog.hpp"
#include "core/graph/cost.hpp"
#include "core/graph/ids.hpp"
#include "core/graph/labels.hpp"

namespace sidestep {

/// Multiplies the weight of roads and turns with one of `flags`. Of several that apply, the largest counts.
struct Discouraged {
    Flags flags;
    /// At least 1.
    double factor;

    friend bool operator==(const Discouraged&, const Discouraged&) = default;
};

/// The rules for a vehicle and a factor for each of some labels.
inline std::vector<Discouraged> discouraged_for(const Vehicle& vehicle,
                                                const std::map<std::size_t, double>& factors) {
    std::vector<Discouraged> rules;
    for (const auto& [label, factor] : factors)
        if (factor > 1 && vehicle.label_flags[label].any())
            rules.push_back({vehicle.label_flags[label], factor});
    return rules;
}

/// The rules of a request that a filter cannot express: `discourage` and `avoid_area`. They only raise
/// weights, so the hierarchy's distances stay lower bounds.
struct Penalties {
    std::vector<Discouraged> discouraged;

    /// A part of a road that lies in an avoided area, in centimetres from the road's first stored point.
    struct Closure {
        RoadId road;
        Length from;
        Length to;
    };
    /// The closures of the roads near the area's border, sorted by road. Any other road lies wholly inside or
    /// outside, and no path from outside reaches one inside.
    std::vector<Closure> closures;
    /// The union of the avoided areas, or null.
    std::shared_ptr<const Region> area;

    bool empty() const { return discouraged.empty() && !area; }
    Penalties area_alone() const { return {.closures = closures, .area = area}; }
};

}  // namespace sidestep
