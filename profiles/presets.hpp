#pragma once

#include <string>
#include <vector>

#include "core/graph/catalog.hpp"
#include "profiles/settings/setting.hpp"
#include "profiles/tags/modes.hpp"

namespace sidestep {

/// One of a profile's `[vehicles]`, with all that it takes from the one that it is based on.
struct Preset {
    /// An entry of an `avoid` or `allow` list. It points into the settings.
    struct Choice {
        const Setting* label;
        bool is_avoided;
    };

    /// Its name, aliases and size.
    Vehicle vehicle;
    Modes modes;
    bool obeys_access = true;
    /// Later ones overrule earlier ones.
    std::vector<Choice> choices;
};

std::vector<Preset> read_presets(const Setting& profile);

/// Whether a request can spell this label or vehicle: small letters, digits, `_` and `-`.
bool is_spellable(std::string_view name);
/// Fails unless it can.
void expect_spellable(const Setting& setting, std::string_view name);

}  // namespace sidestep
