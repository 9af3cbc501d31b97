#pragma once

#include <initializer_list>
#include <string>

#include "base/time/schedule.hpp"

namespace sidestep {

/// Reads the words of a schedule: dates, weekdays and times of day in their usual spellings. A `take_…`
/// function that finds nothing leaves the position as it was.
class ScheduleScanner {
public:
    /// A date whose `year` or `day` is 0 if it is not given.
    using Date = ScheduleRule::Date;

    explicit ScheduleScanner(std::string_view text);

    bool is_at_end() const { return at_ == text_.size(); }
    /// Takes any of `words`, which are in lower case, unless it is the start of a longer word.
    bool take(std::initializer_list<std::string_view> words);
    bool take_dash() { return take({"-", "to", "till", "until", "bis"}); }
    std::optional<int> take_number(std::size_t min_digits, std::size_t max_digits);
    std::optional<int> take_year();
    /// Weekdays count from 0 for Sunday.
    std::optional<int> take_weekday();
    /// Seasons count from 0 for winter.
    std::optional<int> take_season();
    /// Reads `-2 days` and `+1 day`, or returns 0.
    int take_day_offset();
    bool take_comment();
    /// A day of the month that is not the hour of a time.
    std::optional<int> take_day();
    std::optional<Date> take_date();
    /// A bare number counts as an hour only with `takes_bare_hour`.
    std::optional<ScheduleRule::TimeOfDay> take_time(bool takes_bare_hour);

    /// Calls `read`, and goes back to where it began if its result is false or empty.
    auto attempt(auto&& read) {
        const std::size_t start = at_;
        auto result = read();
        if (!result) at_ = start;
        return result;
    }
    /// Lookahead: whether `read` succeeds here. The position does not change.
    bool sees(auto&& read) {
        const std::size_t start = at_;
        const bool is_there = static_cast<bool>(read());
        at_ = start;
        return is_there;
    }

private:
    void advance(std::size_t count);
    std::optional<int> take_month();
    std::optional<Date> take_numeric_date();
    std::optional<Date> take_worded_date();
    bool take_nth_weekday(Date& date, bool ends_range);
    bool follows_dash() const;
    std::optional<ScheduleRule::TimeOfDay> take_solar_time();

    std::string text_;
    std::size_t at_ = 0;
};

}  // namespace sidestep
