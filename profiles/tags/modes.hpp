#pragma once

#include <algorithm>
#include <string>
#include <string_view>
#include <vector>

#include "profiles/tags/tag_set.hpp"

namespace sidestep {

/// What a traveller is in OSM's words, the most specific first: bus, psv, motorcar, motor_vehicle, vehicle.
struct Modes {
    std::vector<std::string> names;
    /// How many at the front are its own, and not those of every vehicle in the profile.
    std::size_t own_count = 0;

    /// One-ways, turn restrictions and speed limits bind vehicles, unless they name someone else.
    bool is_vehicle() const { return std::ranges::count(names, "vehicle") > 0; }

    /// `toll:bus`, `toll:psv` and so on, one for each name.
    std::vector<KeyId> variants_of(std::string_view key, KeyTable& keys) const {
        std::vector<KeyId> variants;
        variants.reserve(names.size() + 1);
        for (const std::string& name : names) variants.push_back(keys.intern(std::string{key} + ':' + name));
        return variants;
    }

    /// The variants, and for a vehicle `key` itself after them.
    std::vector<KeyId> traffic_keys(std::string_view key, KeyTable& keys) const {
        std::vector<KeyId> variants = variants_of(key, keys);
        if (is_vehicle()) variants.push_back(keys.intern(key));
        return variants;
    }

    friend bool operator==(const Modes&, const Modes&) = default;
};

}  // namespace sidestep
