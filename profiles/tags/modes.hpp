#pragma once

#include <algorithm>
#include <string>
#include <string_view>
#include <vector>

#include "profiles/tags/tag_set.hpp"

namespace sidestep {

/// The OSM transport modes of an access class, the most specific first: bus, psv, motorcar, motor_vehicle,
/// vehicle.
struct Modes {
    std::vector<std::string> names;
    /// How many of the first names belong to this class, and not to every vehicle of the profile.
    std::size_t own_count = 0;

    /// Whether plain `oneway`, `restriction` and `maxspeed` tags apply, which they do only to vehicles.
    bool is_vehicle() const { return std::ranges::count(names, "vehicle") > 0; }

    /// The variants of `key` for each mode, such as `toll:bus` and `toll:psv`.
    std::vector<KeyId> variants_of(std::string_view key, KeyTable& keys) const {
        std::vector<KeyId> variants;
        variants.reserve(names.size() + 1);
        for (const std::string& name : names) variants.push_back(keys.intern(std::string{key} + ':' + name));
        return variants;
    }

    /// The variants of `key`, followed for a vehicle by `key` itself.
    std::vector<KeyId> traffic_keys(std::string_view key, KeyTable& keys) const {
        std::vector<KeyId> variants = variants_of(key, keys);
        if (is_vehicle()) variants.push_back(keys.intern(key));
        return variants;
    }

    friend bool operator==(const Modes&, const Modes&) = default;
};

}  // namespace sidestep
