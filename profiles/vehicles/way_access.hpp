#pragma once

#include "profiles/vehicles/access_classes.hpp"

// Combines the readings of a way that has several sets of tags: by `highway:conditional`, or as a ferry of
// several lines.

namespace sidestep {

/// Who may use one direction of a way.
struct WayAccess {
    AccessClasses::Results results;
    /// The labels that tags set, as opposed to access levels.
    Labels labels;
    ScopedBans load_bans;
};

/// Adds to `results` those that hold instead under `condition`. Unless that is met, they can only restrict.
void add_conditional_results(const AccessClasses::Results& then, const Condition& condition,
                             AccessClasses::Results& results);

/// Gives each access class the one of `lines` that is most open to it. It never mixes the limits of two
/// lines.
WayAccess most_open_of(std::span<const WayAccess> lines, std::size_t class_count);

}  // namespace sidestep
