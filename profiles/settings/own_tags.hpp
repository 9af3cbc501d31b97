#pragma once

#include <string>
#include <vector>

#include "profiles/settings/setting.hpp"

namespace sidestep {

/// A tag that a profile names, and where it does.
struct NamedTag {
    std::string key;
    std::string value;
    std::string place;
};

/// The exact tags in a profile's tables and conditions whose key or value no built-in profile has. A
/// misspelling would be among them.
std::vector<NamedTag> own_tags_of(const Setting& profile);

}  // namespace sidestep
