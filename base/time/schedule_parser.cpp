#include <algorithm>
#include <tuple>

#include "base/time/holidays.hpp"
#include "base/time/schedule.hpp"
#include "base/time/schedule_rules.hpp"
#include "base/time/schedule_scanner.hpp"

namespace sidestep {
namespace {

/// A recursive descent parser for schedules. The selectors of a rule may come in any order.
class ScheduleParser {
public:
    explicit ScheduleParser(std::string_view text) : scanner_{text} {}

    std::optional<std::vector<std::vector<ScheduleRule>>> parse() {
        std::vector<std::vector<ScheduleRule>> parts;
        do {
            std::vector<ScheduleRule> rules;
            if (!take_rules(rules)) return std::nullopt;
            if (parts.empty() || can_coincide(parts.back(), rules)) parts.emplace_back();
            for (const ScheduleRule& rule : rules) add_rule(rule, parts.back());
        } while (scanner_.take({"and", "&"}));
        std::ranges::for_each(parts, settle_leading_exceptions);
        return scanner_.is_at_end() ? std::optional{std::move(parts)} : std::nullopt;
    }

private:
    using Date = ScheduleRule::Date;
    using Span = ScheduleRule::Span;
    /// A set of the kinds of selector.
    using Kinds = unsigned;
    static constexpr Kinds years = 1, dates = 2, weeks = 4, weekdays = 8, times = 16;
    static constexpr int whole_day = 1440;

    bool take_rules(std::vector<ScheduleRule>& rules) {
        for (bool replaces = false, is_fallback = false; !scanner_.is_at_end();) {
            rule_ = {.replaces = truth_of(replaces)};
            if (!scanner_.attempt([&] { return take_rule(rules.empty(), is_fallback); })) break;
            // What `|| off` leaves closed is closed already.
            if (!is_fallback || !rule_.is_exception) rules.push_back(rule_);
            is_fallback = scanner_.take({"||"});
            replaces = scanner_.take({";"});
            scanner_.take({",", ";"});
        }
        return !rules.empty();
    }

    bool take_rule(bool is_first, bool is_fallback) {
        Kinds taken = 0;
        if (scanner_.take({"24/7", "daily", "always"})) taken = weekdays;
        rule_.is_exception = scanner_.take({"except", "not"});
        const auto take_new = [&](Kinds kind, bool (ScheduleParser::*take_one)()) {
            const auto take_item = [&] { return (this->*take_one)(); };
            if ((taken & kind) != 0 || !scanner_.attempt(take_item)) return false;
            while (scanner_.attempt([&] { return scanner_.take({",", "+", "/"}) && take_item(); })) {
            }
            scanner_.take({":"});
            // A comma between days and their times is a slip, and does not begin another rule.
            if (kind != times && (taken & times) == 0 && rule_.spans.empty())
                scanner_.attempt([&] {
                    return scanner_.take({","}) && scanner_.sees([&] { return scanner_.take_time(false); });
                });
            taken |= kind;
            return true;
        };
        // A kind of selector that comes a second time begins the next rule.
        while (take_new(dates, &ScheduleParser::take_date_range) ||
               ((taken & dates) == 0 && take_new(years, &ScheduleParser::take_years)) ||
               take_new(weeks, &ScheduleParser::take_weeks) ||
               take_new(weekdays, &ScheduleParser::take_weekdays) ||
               take_new(times, &ScheduleParser::take_span)) {
        }
        // Such a rule comes from a range that ends before it begins, as `2014 Jun 19-2014 Jun 4` does.
        if (!rule_.days.years.empty() && !rule_.days.dates.empty() && rule_.days.dates.front().from.year != 0)
            return false;
        const bool is_stated = take_modifier();
        // A rule of no days or times is only a fallback, as in `Mo-Fr || "on request"`, or all of `closed`.
        return taken != 0 ||
               (is_stated && (is_fallback || (is_first && rule_.is_exception && scanner_.is_at_end())));
    }

    /// A comment leaves a rule uncertain, unless `open` or `off` comes with it.
    bool take_modifier() {
        const bool is_off = scanner_.take({"off", "closed"});
        const bool is_stated = is_off || scanner_.take({"open"});
        const bool is_unknown = !is_stated && scanner_.take({"unknown"});
        const bool has_comment = scanner_.take_comment();
        if (is_off) rule_.is_exception = true;
        if (!is_stated && (is_unknown || has_comment)) rule_.certainty = Truth::maybe;
        return is_stated || is_unknown || has_comment;
    }

    bool take_date_range() {
        const auto from = scanner_.take_date();
        if (!from) return rule_.days.dates.empty() && take_season();
        if (rule_.days.seasons != 0) return false;
        if (scanner_.attempt([&] { return take_span_between_dates(*from); })) return true;
        Date to = *from;
        if (from->year != 0 && scanner_.take({"+"})) to = {9999, 12, 31};
        if (scanner_.take_dash()) {
            const auto date = scanner_.take_date();
            const auto day = date || from->day == 0 ? std::nullopt : scanner_.take_day();
            if (!date && !day) return false;
            to = date ? *date : Date{0, from->month, *day};
        }
        return add_date_range(*from, to);
    }

    bool take_season() {
        const auto from = scanner_.take_season();
        const auto to = from && scanner_.take_dash() ? scanner_.take_season() : from;
        if (!to) return false;
        for (int count = 0; count <= (*to - *from + 4) % 4; ++count)
            rule_.days.seasons |= 1U << (*from + count) % 4;
        return true;
    }

    /// Reads `2026`, `2026-2028`, `2026-2030/2` and `2026+`.
    bool take_years() {
        const auto from = scanner_.take_year();
        const auto to = scanner_.take_dash() ? scanner_.take_year() : scanner_.take({"+"}) ? 9999 : from;
        const auto step = scanner_.attempt(
            [&] { return scanner_.take({"/"}) ? scanner_.take_number(1, 2) : std::nullopt; });
        if (!from || !to || to < from || step == 0) return false;
        rule_.days.years.push_back({*from, *to, step.value_or(1)});
        return true;
    }

    bool add_date_range(Date from, Date to) {
        if (from.month != 0 && from.day == 0 && from.nth == 0) from.day = 1;
        if (to.month != 0 && to.day == 0 && to.nth == 0) to.day = 31;
        const bool wraps =
            from.month != 0 && to.month != 0 && std::tie(to.month, to.day) < std::tie(from.month, from.day);
        if (from.year != 0 && to.year == 0) to.year = from.year + (wraps ? 1 : 0);
        if (from.year == 0 && to.year != 0) from.year = to.year - (wraps ? 1 : 0);
        if (from.year != 0 && to.year < from.year + (wraps ? 1 : 0)) return false;
        rule_.days.dates.push_back({from, to});
        return true;
    }

    /// Reads the rest of `2015 Jun 5 18:00-2015 Jun 8 05:00`.
    bool take_span_between_dates(Date from) {
        constexpr int max_days = 400;
        const auto begin = scanner_.take_time(false);
        const auto to = begin && scanner_.take_dash() ? scanner_.take_date() : std::nullopt;
        const auto end = scanner_.take_time(false);
        if (!begin || !to || !end || from.year == 0 || from.month * from.day * to->month * to->day == 0 ||
            from.nth != 0 || to->nth != 0)
            return false;
        const auto day_of = [&](Date date) {
            return std::chrono::local_days{std::chrono::year{date.year == 0 ? from.year : date.year} /
                                           date.month / date.day};
        };
        const auto days = static_cast<int>((day_of(*to) - day_of(from)).count());
        if (days < 0 || days > max_days || !rule_.days.dates.empty()) return false;
        rule_.spans.push_back({*begin, {end->minutes + days * whole_day, end->origin}});
        return add_date_range(from, from);
    }

    bool take_weeks() {
        if (!scanner_.take({"week"}) && rule_.days.weeks == 0) return false;
        const int from = scanner_.take_number(1, 2).value_or(0);
        const int to = scanner_.take_dash() ? scanner_.take_number(1, 2).value_or(0) : from;
        const int step = scanner_.take({"/"}) ? scanner_.take_number(1, 2).value_or(0) : 1;
        if (std::min({from, to, step}) < 1 || std::max(from, to) > 53) return false;
        for (int count = 0; count <= (to - from + 53) % 53; count += step)
            rule_.days.weeks |= std::uint64_t{1} << ((from + count - 1) % 53 + 1);
        return true;
    }

    bool take_weekdays() {
        ScheduleRule::Days& days = rule_.days;
        const bool is_public = scanner_.take({"ph", "holidays", "holiday"});
        if (is_public || scanner_.take({"sh"})) {
            if (is_public)
                days.holiday_offsets.push_back(scanner_.take_day_offset());
            else
                days.on_school_holidays = true;
            if (days.weekdays.empty())
                days.needs_both = scanner_.attempt([&] { return take_weekday_range(); });
            return true;
        }
        constexpr unsigned working_days = 0b011'1110;
        if (scanner_.take({"schooldays", "school days", "school_days", "on school days"})) {
            if (days.has_weekdays()) return false;
            // School days are unknown, like school holidays, so every working day may be one.
            days.weekdays = {{working_days}};
            days.on_school_holidays = days.needs_both = true;
            return true;
        }
        if (scanner_.take({"weekdays"})) return days.weekdays.push_back({working_days}), true;
        if (scanner_.take({"weekends", "weekend"}))
            return days.weekdays.push_back({working_days ^ 0x7F}), true;
        return take_weekday_range();
    }

    bool take_weekday_range() {
        const auto from = scanner_.take_weekday();
        if (!from) return false;
        const bool is_alone = rule_.days.weekdays.empty() && rule_.spans.empty();
        const auto to = scanner_.take_dash() ? scanner_.take_weekday() : from;
        if (!to) return false;
        unsigned days = 0;
        for (int count = 0; count <= (*to - *from + 7) % 7; ++count) days |= 1U << (*from + count) % 7;
        if (scanner_.take({"["})) return take_weeks_of_month(days);
        if (is_alone && from == to) scanner_.attempt([&] { return take_span_between_weekdays(*from); });
        rule_.days.weekdays.push_back({days});
        return true;
    }

    /// Reads the rest of `Su[1,3]`, `Su[1-2]` and `Su[-1]`.
    bool take_weeks_of_month(unsigned days) {
        do {
            const int sign = scanner_.take({"-"}) ? -1 : 1;
            const int from = scanner_.take_number(1, 1).value_or(0);
            const int to = scanner_.take({"-"}) ? scanner_.take_number(1, 1).value_or(0) : from;
            if (from < 1 || to < from || to > 5) return false;
            for (int nth = from; nth <= to; ++nth) rule_.days.weekdays.push_back({days, sign * nth});
        } while (scanner_.take({","}));
        return scanner_.take({"]"});
    }

    /// Reads the rest of `Sa 22:00-Su 22:00`.
    bool take_span_between_weekdays(int from) {
        const auto begin = scanner_.take_time(false);
        const auto to = begin && scanner_.take_dash() ? scanner_.take_weekday() : std::nullopt;
        const auto end = scanner_.take_time(false);
        // The next weekday would begin another rule, and must not join this one's.
        if (!begin || !to || !end || scanner_.sees([&] { return scanner_.take({","}); })) return false;
        rule_.spans.push_back({*begin, {end->minutes + (*to - from + 7) % 7 * whole_day, end->origin}});
        return true;
    }

    bool take_span() {
        if (scanner_.attempt([&] {
                return scanner_.take({"24h", "24 h", "24/7", "all day"}) && !scanner_.take_dash();
            }))
            return rule_.spans.push_back({{0}, {whole_day}}), true;
        const auto from = scanner_.take_time(true);
        const auto to = from && scanner_.take_dash() ? scanner_.take_time(true) : std::nullopt;
        if (!from || !to || from->minutes > whole_day) return false;
        Span& span = rule_.spans.emplace_back(Span{*from, *to});
        if (span.to.minutes == whole_day - 1) span.to.minutes = whole_day;
        // As a rule's first span, `24:00-06:00` is the early morning of its own days.
        if (span.from.minutes == whole_day && rule_.spans.size() == 1) span.from.minutes = 0;
        return true;
    }

    ScheduleScanner scanner_;
    /// The rule that is being read.
    ScheduleRule rule_;
};

}  // namespace

std::optional<Schedule> Schedule::parse(std::string_view text) {
    // A tag has at most 255 characters.
    constexpr std::size_t max_bytes = 1024;
    Schedule schedule;
    if (const std::size_t end = text.find("] "); text.starts_with('[') && end != std::string_view::npos) {
        schedule.region_ = text.substr(1, end - 1);
        if (!has_regional_holidays(schedule.region_)) return std::nullopt;
        text.remove_prefix(end + 1);
    }
    auto parts = text.size() <= max_bytes ? ScheduleParser{text}.parse() : std::nullopt;
    if (!parts) return std::nullopt;
    schedule.parts_ = *std::move(parts);
    return schedule;
}

std::string Schedule::in_region(std::string_view text, std::string_view region) {
    return std::string{"["}.append(region).append("] ").append(text);
}

}  // namespace sidestep
