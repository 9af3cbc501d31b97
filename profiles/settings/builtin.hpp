#pragma once

#include <string_view>
#include <vector>

namespace sidestep {

struct Setting;

std::vector<std::string_view> builtin_profile_names();
/// Its TOML. Throws `Error`, listing the names, for an unknown one.
std::string_view builtin_profile_text(std::string_view name);

}  // namespace sidestep
