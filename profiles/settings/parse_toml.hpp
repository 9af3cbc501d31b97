#pragma once

#include "profiles/settings/setting.hpp"

namespace sidestep {

/// Parses UTF-8 text into settings. `file` names it in messages. Throws `Error` if the text is not TOML.
Setting parse_toml(std::string_view text, const std::string& file);

}  // namespace sidestep
