#include "base/time/timestamp.hpp"

#include <cmath>

#include "base/io/csv.hpp"

namespace sidestep {
namespace {

/// Infers a number's unit from its size: for each unit, the years 1990 to 2100 lie in a different range.
std::optional<StatedTime> time_of_number(double number) {
    const auto after_1970 = [](double seconds) {
        return LocalTime{std::chrono::milliseconds{std::llround(seconds * 1000)}};
    };
    const auto is_plausible = [](double seconds) { return seconds > 6.3e8 && seconds < 4.1e9; };
    for (const double per_second : {1.0, 1e3, 1e6, 1e9})
        if (is_plausible(number / per_second))
            return {{after_1970(number / per_second), std::chrono::seconds{0}}};
    constexpr double spreadsheet_day_of_1970 = 25'569;
    const double seconds = std::round((number - spreadsheet_day_of_1970) * 86'400);
    return is_plausible(seconds) ? std::optional<StatedTime>{{after_1970(seconds)}} : std::nullopt;
}

}  // namespace

std::optional<StatedTime> parse_timestamp(std::string_view text, DateOrder order) {
    if (const auto number = number_in_cell(text)) return time_of_number(*number);
    if (const auto iso = parse_iso_time(text)) return iso;
    const auto by_day = order != DateOrder::month_first
                            ? parse_time(text, {"%d/%m/%Y", "%d-%m-%Y", "%d/%m/%y", "%d-%m-%y"})
                            : std::nullopt;
    const auto by_month = order != DateOrder::day_first
                              ? parse_time(text, {"%m/%d/%Y", "%m-%d-%Y", "%m/%d/%y", "%m-%d-%y"})
                              : std::nullopt;
    if (by_day && by_month && by_day->local != by_month->local) return std::nullopt;
    if (by_day || by_month) return by_day ? by_day : by_month;
    return parse_time(text, {"%d.%m.%Y", "%d.%m.%y", "%Y/%m/%d", "%Y.%m.%d", "%d %b %Y", "%d. %b %Y",
                             "%d-%b-%Y", "%d/%b/%Y", "%d-%b-%y", "%d %b %y", "%b %d, %Y", "%b %d %Y",
                             "%Y-%b-%d", "%a, %d %b %Y", "%a %d %b %Y", "%a, %b %d, %Y", "%a %b %d %Y"});
}

}  // namespace sidestep
