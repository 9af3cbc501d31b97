#pragma once

#include <algorithm>
#include <string>
#include <string_view>
#include <vector>

#include "core/util/strings.hpp"
#include "profiles/tags/scan.hpp"
#include "profiles/tags/tag_set.hpp"

namespace sidestep {

/// The OSM transport modes of an access class, the most specific first: bus, psv, motorcar, motor_vehicle,
/// vehicle.
struct Modes {
    std::vector<std::string> names;
    /// How many of the first names belong to this class, and not to every vehicle of the profile.
    std::size_t own_count = 0;

    /// Whether plain `oneway`, `restriction` and `maxspeed` tags apply, which they do only to vehicles.
    bool is_vehicle() const { return has("vehicle"); }
    bool has(std::string_view name) const { return std::ranges::count(names, name) > 0; }

    /// Whether an exception for the mode at `position` holds for this class. Trucks and buses obey what binds
    /// `motorcar`, but an exception for it is meant for cars alone. A position past the names is the plain
    /// key.
    bool is_freed_by(std::size_t position) const {
        return position >= names.size() || names[position] != "motorcar" || !(has("hgv") || has("bus"));
    }
    /// Whether a list such as `bus;taxi` makes an exception for this class.
    bool is_freed_by_any(std::string_view list) const {
        while (!list.empty()) {
            const std::string_view item = take_item(list, ";,() ");
            if (text::is_one_of(item, {"except", "not", "no"})) return false;
            // This word is part of a phrase, such as "emergency vehicle".
            if (text::iequals(item, "vehicle")) continue;
            for (std::size_t mode = 0; mode < names.size(); ++mode)
                if (text::iequals(item, names[mode]) && is_freed_by(mode)) return true;
        }
        return false;
    }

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
