#pragma once

#include "profiles/settings/setting.hpp"

namespace sidestep {

/// The settings of a built-in profile or a file, laid over those of the profiles that it extends.
///
/// Tables merge key by key, but for the conditions `ways` and `nodes`; other values replace; and `false`
/// removes what is not itself true or false.
Setting load_settings(const std::string& name_or_path);
/// The same for text that was read from `path`.
Setting resolve_settings(std::string_view text, const std::string& path);

}  // namespace sidestep
