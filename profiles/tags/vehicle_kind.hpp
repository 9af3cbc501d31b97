#pragma once

#include <string_view>
#include <vector>

#include "profiles/tags/access_class.hpp"

namespace sidestep {

/// What the signs for speeds and sizes tell vehicles apart by.
struct VehicleKind {
    /// What the terms of a condition such as `trailer AND weight>3.5` say of a vehicle.
    struct Match {
        /// The terms that name this kind of vehicle, and those that compare a size.
        unsigned own_terms = 0;
        unsigned size_terms = 0;
        /// Whether a term names other kinds alone.
        bool is_for_others = false;
    };

    bool is_articulated() const { return has_trailer && modes.has("hgv"); }
    /// What it may be called beside its modes, such as `trailer` or `coach`. A sign for one of these can
    /// tighten its limit, but lifts none.
    std::vector<std::string_view> further_names() const;
    Match match(std::string_view condition) const;

    friend bool operator==(const VehicleKind&, const VehicleKind&) = default;

    Modes modes;
    bool has_trailer = false;
};

}  // namespace sidestep
