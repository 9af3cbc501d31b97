#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

// Reading the text of a request.

namespace sidestep::text {

std::string_view trimmed(std::string_view text);
std::string lower_case(std::string_view text);
/// The trimmed parts between separators, empty ones too.
std::vector<std::string_view> split(std::string_view text, char separator);
/// A `%` that begins no escape stays as it is.
std::string percent_decoded(std::string_view text);
/// Nothing unless all of `text` is one number, which may be NaN or infinite.
std::optional<double> to_number(std::string_view text);

/// In quotes, and cut short enough for a message.
std::string quoted(std::string_view text);
/// "a, b, c"
std::string listed(const std::vector<std::string_view>& items);

}  // namespace sidestep::text
