#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

#include "base/time/moment.hpp"

namespace sidestep {

/// The order in a date such as 01/07/2013.
enum class DateOrder : std::uint8_t { day_first, month_first, unknown };

/// Parses a time as trackers and spreadsheets write it: ISO 8601, a date with slashes, dots or an English
/// month and a time of day with or without AM and PM, seconds or milliseconds since 1970, or a spreadsheet's
/// days since 1900. If `order` is unknown, a date that reads two ways gives nothing.
std::optional<StatedTime> parse_timestamp(std::string_view text, DateOrder order);

}  // namespace sidestep
