#pragma once

#include <optional>
#include <string_view>

// Scanning of tag values. Mappers are loose about case and blanks, so these are too.
// A `take_…` function removes what it read from the front of its text.

namespace sidestep {

std::string_view without_blanks(std::string_view text) noexcept;

/// Takes `prefix` and the blanks after it, if it is there.
bool take_prefix(std::string_view& text, std::string_view prefix) noexcept;
/// Takes all up to the next of `separators`, and returns it without blanks.
std::string_view take_item(std::string_view& list, std::string_view separators = ";") noexcept;
/// Takes digits with a decimal point or comma, and the blanks after them.
std::optional<double> take_number(std::string_view& text) noexcept;

}  // namespace sidestep
