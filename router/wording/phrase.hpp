#pragma once

#include <initializer_list>
#include <span>
#include <string>
#include <string_view>
#include <utility>

namespace sidestep {

/// The values for a phrase's placeholders, by name. An empty or absent one is unknown.
using PhraseValues = std::initializer_list<std::pair<std::string_view, std::string_view>>;

/// Throws `Error` unless brackets and braces are paired and not nested, and each placeholder is one of
/// `known`.
void check_phrase(std::string_view phrase, std::span<const std::string_view> known);

/// Puts values in place of each `{name}`, and drops any `[part]` that has an unknown one. The phrase must
/// have been checked. Brackets and braces in a value stay as they are.
std::string fill_phrase(std::string_view phrase, PhraseValues values);

}  // namespace sidestep
