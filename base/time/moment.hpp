#pragma once

#include <chrono>
#include <cstdint>
#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>

namespace sidestep {

using UtcTime = std::chrono::sys_time<std::chrono::milliseconds>;
/// A time as the clocks of some place show it.
using LocalTime = std::chrono::local_time<std::chrono::milliseconds>;

inline UtcTime present_time() {
    return std::chrono::floor<std::chrono::milliseconds>(std::chrono::system_clock::now());
}

/// Three-valued logic, for what the clock alone cannot tell, such as school holidays. `std::min` is AND, and
/// `std::max` is OR.
enum class Truth : std::uint8_t { no, maybe, yes };

constexpr Truth truth_of(bool holds) { return holds ? Truth::yes : Truth::no; }

/// A date and time as someone wrote it, with its offset from UTC if they gave one.
struct StatedTime {
    LocalTime local;
    std::optional<std::chrono::seconds> offset;
};

/// Whether a time lies in the years 1900 to 2999, with an offset that some place may have.
constexpr bool is_plausible(const StatedTime& time) {
    using std::chrono::local_days, std::chrono::year;
    return time.local >= local_days{year{1900} / 1 / 1} && time.local < local_days{year{3000} / 1 / 1} &&
           (!time.offset || std::chrono::abs(*time.offset) < std::chrono::hours{15});
}

/// Parses ISO 8601, such as `2027-03-01T08:30` or `20270301T083000.5+0100`, for the years 1900 to 2999. A
/// space may stand for the `T`, and for the `+`, which a URL turns into one.
std::optional<StatedTime> parse_iso_time(std::string_view text);

/// Parses a date and time as `parse_iso_time` does, with the first of `date_formats` that fits the date. The
/// formats are those of `date::parse`. The time of day may have AM or PM.
std::optional<StatedTime> parse_time(std::string_view text, std::initializer_list<const char*> date_formats);

/// Writes ISO 8601 to the nearest second, such as `2027-03-01T08:30:00+01:00`.
std::string iso_time_text(UtcTime time, std::chrono::seconds offset);

}  // namespace sidestep
