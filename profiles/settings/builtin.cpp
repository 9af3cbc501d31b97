#include "profiles/settings/builtin.hpp"

#include <fmt/format.h>

#include <utility>

#include "core/util/error.hpp"

namespace sidestep {
namespace {

/// The name and TOML text of each built-in profile.
const std::vector<std::pair<std::string_view, std::string_view>>& builtin_profiles() {
    static const std::vector<std::pair<std::string_view, std::string_view>> profiles{
#include "builtin_profiles.inc"
    };
    return profiles;
}

}  // namespace

std::vector<std::string_view> builtin_profile_names() {
    std::vector<std::string_view> names;
    for (const auto& [name, text] : builtin_profiles()) names.push_back(name);
    return names;
}

std::string_view builtin_profile_text(std::string_view name) {
    for (const auto& [other, text] : builtin_profiles())
        if (other == name) return text;
    throw Error{R"(no built-in profile is called "{}"; there are {})", name,
                fmt::join(builtin_profile_names(), ", ")};
}

}  // namespace sidestep
