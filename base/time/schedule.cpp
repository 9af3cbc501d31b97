#include "base/time/schedule.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "base/time/holidays.hpp"

namespace sidestep {
namespace {

using Day = std::chrono::local_days;
using Rule = ScheduleRule;

constexpr int minutes_per_day = 1440;

/// A day past the end of its month is the month's last.
Day day_in(std::chrono::year year, const Rule::Date& date) {
    if (date.month == 0) return easter_of(year) + std::chrono::days{date.day};
    if (date.nth != 0) {
        const std::chrono::weekday weekday{static_cast<unsigned>(date.weekday)};
        const Day first = date.nth > 0 ? Day{year / date.month / weekday[1]}
                                       : Day{year / date.month / weekday[std::chrono::last]};
        return first + std::chrono::days{7 * (date.nth > 0 ? date.nth - 1 : date.nth + 1) + date.day};
    }
    return std::min(Day{year / date.month / 1} + std::chrono::days{date.day - 1},
                    Day{year / date.month / std::chrono::last});
}

bool is_within(const Rule::DateRange& range, Day day) {
    if (range.from.year != 0)
        return day_in(std::chrono::year{range.from.year}, range.from) <= day &&
               day <= day_in(std::chrono::year{range.to.year}, range.to);
    const std::chrono::year year = std::chrono::year_month_day{day}.year();
    const Day from = day_in(year, range.from);
    const Day to = day_in(year, range.to);
    return from <= to ? from <= day && day <= to : from <= day || day <= to;
}

int days_since_new_year(Day day) {
    return static_cast<int>((day - Day{std::chrono::year_month_day{day}.year() / 1 / 1}).count());
}

/// A week belongs to the year of its Thursday.
int iso_week_of(Day day) {
    const int from_monday = static_cast<int>(std::chrono::weekday{day}.iso_encoding()) - 1;
    return days_since_new_year(day + std::chrono::days{3 - from_monday}) / 7 + 1;
}

bool is_among(const Rule::Weekdays& weekdays, Day day) {
    if ((weekdays.days >> std::chrono::weekday{day}.c_encoding() & 1U) == 0) return false;
    const std::chrono::year_month_day date{day};
    const auto before = (day - Day{date.year() / date.month() / 1}).count();
    const auto after = (Day{date.year() / date.month() / std::chrono::last} - day).count();
    return weekdays.nth == 0 || weekdays.nth == 1 + before / 7 || weekdays.nth == -1 - after / 7;
}

/// A season is certain in its three months, from December for a northern winter. Signs that say "in winter"
/// mean no fixed dates, so the two months on each side of winter and summer are uncertain, and one for the
/// others.
Truth is_in_seasons(unsigned seasons, Day day, Coordinate place) {
    const int month = static_cast<int>(static_cast<unsigned>(std::chrono::year_month_day{day}.month()));
    Truth within = Truth::no;
    for (int season = 0; season < 4; ++season) {
        if ((seasons >> season & 1U) == 0) continue;
        const int middle = 1 + 3 * season + (place.y < 0 ? 6 : 0);
        const int apart = std::abs((month - middle + 30) % 12 - 6);
        if (apart <= 3 - season % 2) within = std::max(within, apart <= 1 ? Truth::yes : Truth::maybe);
    }
    return within;
}

/// What a rule's days depend on, beside the calendar.
struct Whereabouts {
    const LocalMoment& moment;
    std::string_view region;
};

Truth is_among_weekdays(const Rule::Days& days, Day day, Whereabouts where) {
    if (!days.has_weekdays()) return Truth::yes;
    const Truth by_weekday = truth_of(
        std::ranges::any_of(days.weekdays, [&](const Rule::Weekdays& some) { return is_among(some, day); }));
    if (by_weekday == truth_of(!days.needs_both)) return by_weekday;
    Truth by_holiday = days.on_school_holidays ? Truth::maybe : Truth::no;
    for (const int offset : days.holiday_offsets)
        by_holiday = std::max(by_holiday, is_public_holiday(where.moment.country,
                                                            day - std::chrono::days{offset}, where.region));
    return by_holiday;
}

Truth is_among(const Rule::Days& days, Day day, Whereabouts where) {
    const auto has_year = [&](const Rule::Years& years) {
        const int year = static_cast<int>(std::chrono::year_month_day{day}.year());
        return years.from <= year && year <= years.to && (year - years.from) % years.step == 0;
    };
    const auto has_day = [&](const Rule::DateRange& range) { return is_within(range, day); };
    if (!days.years.empty() && std::ranges::none_of(days.years, has_year)) return Truth::no;
    if (!days.dates.empty() && std::ranges::none_of(days.dates, has_day)) return Truth::no;
    if (days.weeks != 0 && (days.weeks >> iso_week_of(day) & 1U) == 0) return Truth::no;
    return std::min(days.seasons == 0 ? Truth::yes : is_in_seasons(days.seasons, day, where.moment.place),
                    is_among_weekdays(days, day, where));
}

/// Minutes after local midnight. Solar times are right to a few minutes.
int minutes_of(Rule::TimeOfDay time, Day day, const LocalMoment& moment) {
    using enum Rule::Origin;
    if (time.origin == midnight) return time.minutes;
    constexpr double radians = std::numbers::pi / 180;
    const double season = 2 * std::numbers::pi * (days_since_new_year(day) - 80) / 365.25;
    const double declination =
        23.44 * radians * std::sin(season + 0.0334 * (std::sin(season + 1.35) - 1) + 0.02);
    const double sundial_lead =
        9.87 * std::sin(2 * season) - 7.53 * std::cos(season) - 1.5 * std::sin(season);
    const double altitude = (time.origin == dawn || time.origin == dusk ? -6 : -0.833) * radians;
    const double latitude = moment.place.lat() * radians;
    const double cosine = (std::sin(altitude) - std::sin(latitude) * std::sin(declination)) /
                          (std::cos(latitude) * std::cos(declination));
    // The clamp leaves a few minutes of night under the midnight sun, and of day in the polar night.
    const double half_day = 4 * std::acos(std::clamp(cosine, -0.9999, 0.9999)) / radians;
    const double clock_lead = static_cast<double>(moment.utc_offset.count()) / 60 - 4 * moment.place.lon();
    const double noon = 720 + std::remainder(clock_lead, minutes_per_day) - sundial_lead;
    return time.minutes +
           static_cast<int>(std::lround(noon + (time.origin <= sunrise ? -half_day : half_day)));
}

Truth negation_of(Truth truth) { return truth == Truth::maybe ? truth : truth_of(truth == Truth::no); }

/// Whether a time lies in a span that began on its own day, and in one that began on an earlier day.
struct Holding {
    Truth since_today = Truth::no;
    Truth overnight = Truth::no;

    Truth either() const { return std::max(since_today, overnight); }
    void limit_to(Truth most) { *this = {std::min(since_today, most), std::min(overnight, most)}; }
};

Holding rule_holds_at(const Rule& rule, Day today, int minute, Whereabouts where) {
    Holding holds{rule.spans.empty() ? is_among(rule.days, today, where) : Truth::no};
    for (const Rule::Span& span : rule.spans) {
        const int from = minutes_of(span.from, today, where.moment);
        int to = minutes_of(span.to, today, where.moment);
        if (to <= from) to += minutes_per_day;
        for (int days_ago = 0; minute + days_ago * minutes_per_day < to; ++days_ago) {
            if (minute + days_ago * minutes_per_day < from) continue;
            Truth& since = days_ago == 0 ? holds.since_today : holds.overnight;
            since = std::max(since, is_among(rule.days, today - std::chrono::days{days_ago}, where));
        }
    }
    holds.limit_to(rule.certainty);
    return holds;
}

Truth rules_hold_at(const std::vector<Rule>& rules, Day today, int minute, Whereabouts where) {
    Holding so_far{truth_of(rules.front().is_exception)};
    for (const Rule& rule : rules) {
        if (rule.is_exception) {
            if (so_far.either() != Truth::no)
                so_far.limit_to(negation_of(rule_holds_at(rule, today, minute, where).either()));
            continue;
        }
        if (rule.replaces != Truth::no && so_far.either() != Truth::no) {
            const Truth replaces = std::min(rule.replaces, is_among(rule.days, today, where));
            so_far.since_today = std::min(so_far.since_today, negation_of(replaces));
            // By the specification, a day's rule also cuts off the night before, which few mappers mean.
            if (replaces != Truth::no) so_far.limit_to(Truth::maybe);
        }
        const Holding holds = rule_holds_at(rule, today, minute, where);
        so_far = {std::max(so_far.since_today, holds.since_today),
                  std::max(so_far.overnight, holds.overnight)};
    }
    return so_far.either();
}

constexpr Day no_end{std::chrono::year{9999} / 1 / 1};

Day last_day_of(const Rule& rule) {
    Day by_years = rule.days.years.empty() ? no_end : Day{};
    for (const Rule::Years& years : rule.days.years)
        by_years = std::max(by_years, Day{std::chrono::year{years.to} / 12 / 31});
    Day by_dates = rule.days.dates.empty() ? no_end : Day{};
    for (const Rule::DateRange& range : rule.days.dates)
        by_dates = std::max(by_dates,
                            range.to.year == 0 ? no_end : day_in(std::chrono::year{range.to.year}, range.to));
    int overrun = 0;
    for (const Rule::Span& span : rule.spans)
        overrun = std::max(overrun, 1 + span.to.minutes / minutes_per_day);
    return std::min(by_years, by_dates) + std::chrono::days{overrun};
}

}  // namespace

unsigned ScheduleRule::Days::weekday_bits() const {
    unsigned bits = 0;
    for (const Weekdays& some : weekdays) bits |= some.days;
    return bits;
}

bool ScheduleRule::Days::shares_date_with(const Days& other) const {
    const auto share_any = [](const auto& ours, const auto& theirs, const auto& begins_in) {
        for (const auto& one : ours)
            for (const auto& another : theirs)
                if (begins_in(one, another) || begins_in(another, one)) return true;
        return ours.empty() || theirs.empty();
    };
    const auto date_begins_in = [](const DateRange& one, const DateRange& around) {
        constexpr int leap_year = 2024;
        const int year = one.from.year != 0      ? one.from.year
                         : around.from.year != 0 ? around.from.year
                                                 : leap_year;
        return is_within(around, day_in(std::chrono::year{year}, one.from)) ||
               (one.from.year == 0 && is_within(around, day_in(std::chrono::year{year + 1}, one.from)));
    };
    const auto year_begins_in = [](Years one, Years around) {
        return around.from <= one.from && one.from <= around.to;
    };
    const auto share_bit = [](std::uint64_t ours, std::uint64_t theirs) {
        return ours == 0 || theirs == 0 || (ours & theirs) != 0;
    };
    return share_any(dates, other.dates, date_begins_in) && share_any(years, other.years, year_begins_in) &&
           share_bit(weeks, other.weeks) && share_bit(seasons, other.seasons);
}

Truth Schedule::holds_at(const LocalMoment& moment) const {
    const Day today = std::chrono::floor<std::chrono::days>(moment.time);
    const auto minute =
        static_cast<int>(std::chrono::floor<std::chrono::minutes>(moment.time - today).count());
    Truth all = Truth::yes;
    for (const std::vector<Rule>& rules : parts_)
        all = std::min(all, rules_hold_at(rules, today, minute, {moment, region_}));
    return all;
}

std::optional<Day> Schedule::last_day() const {
    Day of_all = no_end;
    for (const std::vector<Rule>& rules : parts_) {
        Day of_part = rules.front().is_exception ? no_end : Day{};
        for (const Rule& rule : rules)
            if (!rule.is_exception) of_part = std::max(of_part, last_day_of(rule));
        of_all = std::min(of_all, of_part);
    }
    return of_all < no_end ? std::optional{of_all} : std::nullopt;
}

bool Schedule::has_dates() const {
    return std::ranges::any_of(parts_, [](const std::vector<Rule>& rules) {
        return std::ranges::any_of(rules, [](const Rule& rule) { return rule.days.has_dates(); });
    });
}

bool Schedule::has_hours() const {
    return std::ranges::any_of(parts_, [](const std::vector<Rule>& rules) {
        return std::ranges::any_of(
            rules, [](const Rule& rule) { return rule.days.has_weekdays() || !rule.spans.empty(); });
    });
}

}  // namespace sidestep
