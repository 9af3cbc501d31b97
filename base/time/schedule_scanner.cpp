#include "base/time/schedule_scanner.hpp"

#include <array>

#include "base/util/strings.hpp"

namespace sidestep {
namespace {

bool is_word_letter(char letter) { return (letter >= 'a' && letter <= 'z') || (letter & 0x80) != 0; }

constexpr char comment_mark = '\x01';

}  // namespace

std::string with_comments_masked(std::string_view text, char filler) {
    std::string masked{text};
    for (std::size_t open = text.find('"'); open != std::string_view::npos; open = text.find('"', open + 1)) {
        // The quote in 12'6" is for inches.
        const std::size_t before_digits = text.substr(0, open).find_last_not_of("0123456789 ");
        if (before_digits != std::string_view::npos && text[before_digits] == '\'') continue;
        const std::size_t close = text.find('"', open + 1);
        if (close == std::string_view::npos) break;
        masked.replace(open, close + 1 - open, close + 1 - open, filler);
        open = close;
    }
    return masked;
}

ScheduleScanner::ScheduleScanner(std::string_view text)
    : text_{text::lower_case(with_comments_masked(text, comment_mark))} {
    for (const auto& [typed, plain] : {std::pair<std::string_view, const char*>{"–", "-"},
                                       {"—", "-"},
                                       {"−", "-"},
                                       {"\u00A0", " "},
                                       {"--", "-"},
                                       {"(", " "},
                                       {")", " "}})
        for (std::size_t at = text_.find(typed); at != std::string::npos; at = text_.find(typed, at))
            text_.replace(at, typed.size(), plain);
    advance(0);
}

void ScheduleScanner::advance(std::size_t count) {
    at_ = std::min(text_.find_first_not_of(' ', at_ + count), text_.size());
}

bool ScheduleScanner::take(std::initializer_list<std::string_view> words) {
    const std::string_view rest = std::string_view{text_}.substr(at_);
    for (const std::string_view word : words)
        if (rest.starts_with(word) &&
            !(is_word_letter(word.back()) && is_word_letter(text_[at_ + word.size()]))) {
            advance(word.size());
            return true;
        }
    return false;
}

std::optional<int> ScheduleScanner::take_number(std::size_t min_digits, std::size_t max_digits) {
    const std::size_t count = std::min(text_.find_first_not_of("0123456789", at_), text_.size()) - at_;
    if (count < min_digits || count > max_digits) return std::nullopt;
    const auto number = text::parse<int>(std::string_view{text_}.substr(at_, count));
    advance(count);
    return number;
}

std::optional<int> ScheduleScanner::take_year() {
    return attempt([&] {
        const auto year = take_number(4, 4);
        return year >= 1990 && year <= 2099 ? year : std::nullopt;
    });
}

std::optional<int> ScheduleScanner::take_weekday() {
    const std::array<std::initializer_list<std::string_view>, 7> names{{
        {"su", "sun", "sunday", "sundays", "so"},
        {"mo", "mon", "monday", "mondays"},
        {"tu", "tue", "tues", "tuesday", "tuesdays", "di"},
        {"we", "wed", "wednesday", "wednesdays", "mi"},
        {"th", "thu", "thur", "thurs", "thursday", "thursdays"},
        {"fr", "fri", "friday", "fridays"},
        {"sa", "sat", "saturday", "saturdays"},
    }};
    for (int day = 0; day < 7; ++day)
        if (take(names[day])) {
            take({"."});
            return day;
        }
    return std::nullopt;
}

std::optional<int> ScheduleScanner::take_month() {
    const std::array<std::initializer_list<std::string_view>, 12> names{{
        {"jan", "january", "januar", "gen"},
        {"feb", "february", "februar"},
        {"mar", "march", "mär", "märz", "mrz"},
        {"apr", "april", "avr"},
        {"may", "mai", "mag"},
        {"jun", "june", "juni", "giu"},
        {"jul", "july", "juli", "lug"},
        {"aug", "august", "ago"},
        {"sep", "sept", "september", "set"},
        {"oct", "october", "okt", "oktober", "ott"},
        {"nov", "november"},
        {"dec", "december", "dez", "dezember", "dic"},
    }};
    for (int month = 0; month < 12; ++month)
        if (take(names[month])) {
            take({"."});
            return month + 1;
        }
    return std::nullopt;
}

std::optional<int> ScheduleScanner::take_season() {
    const std::array<std::initializer_list<std::string_view>, 4> names{
        {{"winter"}, {"spring"}, {"summer", "sommer"}, {"autumn", "fall"}}};
    for (int season = 0; season < 4; ++season)
        if (take(names[season])) return season;
    return std::nullopt;
}

int ScheduleScanner::take_day_offset() {
    return attempt([&] {
        const int sign = take({"-"}) ? -1 : take({"+"}) ? 1 : 0;
        const int days = take_number(1, 2).value_or(0);
        return take({"day", "days"}) ? sign * days : 0;
    });
}

bool ScheduleScanner::take_comment() {
    const std::size_t length = std::min(text_.find_first_not_of(comment_mark, at_), text_.size()) - at_;
    advance(length);
    return length > 0;
}

bool ScheduleScanner::follows_dash() const {
    return text::trimmed(std::string_view{text_}.substr(0, at_)).ends_with('-');
}

std::optional<int> ScheduleScanner::take_day() {
    if (sees([&] { return take_time(false); })) return std::nullopt;
    return attempt([&] {
        const auto day = take_number(1, 2);
        take({"st", "nd", "rd", "th", "."});
        return day >= 1 && day <= 31 ? day : std::nullopt;
    });
}

/// Reads `2015-03-31`, `31.03.2015` and `31.03.`. With slashes, the order of day and month is unknown.
std::optional<ScheduleScanner::Date> ScheduleScanner::take_numeric_date() {
    const std::optional<int> leading_year = take_year();
    const auto take_separator = [&] { return leading_year ? take({"-", "/", "."}) : take({"."}); };
    if (leading_year && !take_separator()) return std::nullopt;
    const int first = take_number(1, 2).value_or(0);
    const int second = take_separator() ? take_number(1, 2).value_or(0) : 0;
    if (!leading_year && !take({"."})) return std::nullopt;
    const Date date =
        leading_year ? Date{*leading_year, first, second} : Date{take_year().value_or(0), second, first};
    const bool is_valid = date.month >= 1 && date.month <= 12 && date.day >= 1 && date.day <= 31;
    return is_valid ? std::optional{date} : std::nullopt;
}

/// Reads `2015 Mar 31`, `31 Mar 2015`, `Mar 31 2015` and `easter -2 days`. Year and day may be left out.
std::optional<ScheduleScanner::Date> ScheduleScanner::take_worded_date() {
    const bool ends_range = follows_dash();
    Date date{take_year().value_or(0), 0, 0};
    if (take({"easter"})) return Date{date.year, 0, take_day_offset()};
    date.day = take_day().value_or(0);
    date.month = take_month().value_or(0);
    if (date.month == 0) return std::nullopt;
    if (date.day == 0 && attempt([&] { return take_nth_weekday(date, ends_range); })) return date;
    if (date.day == 0) date.day = take_day().value_or(0);
    if (date.year == 0) date.year = take_year().value_or(0);
    return date;
}

/// Reads the rest of `Mar Su[-1]` at either end of a range. Elsewhere, that is a month and then a weekday.
bool ScheduleScanner::take_nth_weekday(Date& date, bool ends_range) {
    const auto weekday = take_weekday();
    if (!weekday || !take({"["})) return false;
    const int sign = take({"-"}) ? -1 : 1;
    const int nth = take_number(1, 1).value_or(0);
    if (nth < 1 || nth > 5 || !take({"]"})) return false;
    const int offset = take_day_offset();
    if (!ends_range && offset == 0 && !sees([&] { return take_dash(); })) return false;
    date = {date.year, date.month, offset, sign * nth, *weekday};
    return true;
}

std::optional<ScheduleScanner::Date> ScheduleScanner::take_date() {
    const auto numeric = attempt([&] { return take_numeric_date(); });
    return numeric ? numeric : attempt([&] { return take_worded_date(); });
}

std::optional<ScheduleRule::TimeOfDay> ScheduleScanner::take_solar_time() {
    using enum ScheduleRule::Origin;
    const bool ends_span = follows_dash();
    const auto origin = take({"dawn"})                ? dawn
                        : take({"sunrise"})           ? sunrise
                        : take({"sunset", "sundown"}) ? sunset
                        : take({"dusk"})              ? dusk
                                                      : midnight;
    if (origin == midnight) return std::nullopt;
    // In `sunset-01:00`, the time is an offset only if it is small and the span has another end.
    const auto take_offset = [&]() -> std::optional<int> {
        const int sign = take({"-"}) ? -1 : take({"+"}) ? 1 : 0;
        const auto hours = take_number(1, 2);
        const auto minutes = take({":"}) ? take_number(2, 2) : std::nullopt;
        if (sign == 0 || !hours || !minutes || *hours > 2 ||
            !(ends_span || sees([&] { return take_dash(); })))
            return std::nullopt;
        return sign * (*hours * 60 + *minutes);
    };
    return ScheduleRule::TimeOfDay{attempt(take_offset).value_or(0), origin};
}

std::optional<ScheduleRule::TimeOfDay> ScheduleScanner::take_time(bool takes_bare_hour) {
    if (const auto solar = take_solar_time()) return solar;
    if (take({"noon"})) return ScheduleRule::TimeOfDay{720};
    if (take({"midnight"})) return ScheduleRule::TimeOfDay{0};
    return attempt([&]() -> std::optional<ScheduleRule::TimeOfDay> {
        const auto military = takes_bare_hour ? take_number(4, 4) : std::nullopt;
        auto hour = military ? *military / 100 : take_number(1, 2);
        // In `Nov 01: 09:00`, the first colon ends the date.
        if (sees([&] { return take({": "}) && take_number(1, 2) && take({":"}); })) return std::nullopt;
        const auto take_minutes = [&] { return take({":", ".", "h"}) ? take_number(2, 2) : std::nullopt; };
        const auto minute = military ? *military % 100 : attempt(take_minutes);
        if (minute)
            attempt([&] { return take({":00"}) && !sees([&] { return take({":"}) || take_number(1, 9); }); });
        const bool is_morning = take({"am", "a.m."});
        const bool is_afternoon = take({"pm", "p.m."});
        const bool is_marked = take({"h", "uhr", "hrs"}) || is_morning || is_afternoon || minute;
        if (!hour || *hour > 48 || minute > 59 || (!is_marked && !takes_bare_hour)) return std::nullopt;
        if ((is_morning || is_afternoon) && *hour <= 12) hour = *hour % 12 + (is_afternoon ? 12 : 0);
        return ScheduleRule::TimeOfDay{*hour * 60 + minute.value_or(0)};
    });
}

}  // namespace sidestep
