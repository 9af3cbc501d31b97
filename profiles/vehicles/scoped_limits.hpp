#pragma once

#include <cstdint>

#include "profiles/vehicles/access_classes.hpp"

namespace sidestep {

/// Returns the size limits that bind every access class in `users`, a bit for each class. Adds the limits
/// that spare some of them, or spare destination traffic, to `bans`.
Labels split_limits(std::span<const AccessClass> classes, const AccessClasses::Results& results,
                    std::uint32_t users, ScopedBans& bans);

}  // namespace sidestep
