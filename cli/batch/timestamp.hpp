#pragma once

#include <optional>
#include <string_view>

#include "core/time/moment.hpp"

namespace sidestep {

/// The order in a date such as 01/07/2013.
enum class DateOrder : std::uint8_t { day_first, month_first };

/// Parses a time as trackers and spreadsheets write it: ISO 8601, a date with slashes or dots and a time of
/// day with or without AM and PM, seconds or milliseconds since 1970, or a spreadsheet's days since 1900.
std::optional<StatedTime> parse_timestamp(std::string_view text, DateOrder order);

}  // namespace sidestep
