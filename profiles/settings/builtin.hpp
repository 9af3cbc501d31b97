#pragma once

#include <string_view>
#include <vector>

namespace sidestep {

std::vector<std::string_view> builtin_profile_names();
/// The TOML text of a built-in profile. Throws `Error`, listing the names, for an unknown one.
std::string_view builtin_profile_text(std::string_view name);

}  // namespace sidestep
