#pragma once

#include "profiles/settings/setting.hpp"

namespace sidestep {

/// The settings in UTF-8 text. `file` names it in messages. Throws `Error` for what is not TOML.
Setting parse_toml(std::string_view text, const std::string& file);

}  // namespace sidestep
