#pragma once

#include <optional>
#include <string_view>

// A scanner for OSM's tag values, which is lenient about case, blanks and decimal commas, as mappers are. A
// `take_…` function removes what it read from the front of its text.

namespace sidestep {

/// Trims spaces, and leading no-break spaces. Unlike `text::trimmed`, it keeps tabs and line breaks.
std::string_view without_blanks(std::string_view text) noexcept;

/// Takes `prefix`, in any case, and the blanks after it. Returns whether `text` began with it.
bool take_prefix(std::string_view& text, std::string_view prefix) noexcept;
/// Takes the text up to and including the next of `separators`, and returns the item without blanks.
std::string_view take_item(std::string_view& list, std::string_view separators = ";") noexcept;
/// Takes digits with a decimal point or comma, and the blanks after them.
std::optional<double> take_number(std::string_view& text) noexcept;

}  // namespace sidestep
