#include "base/time/schedule_rules.hpp"

#include <algorithm>
#include <bitset>

namespace sidestep {
namespace {

using DayMinutes = std::bitset<1440>;

/// The minutes on the clock that a rule covers on some day, or nothing if they follow the sun.
std::optional<DayMinutes> clock_minutes_of(const ScheduleRule& rule) {
    DayMinutes minutes;
    for (const auto& [from, to] : rule.spans) {
        if (from.origin != ScheduleRule::Origin::midnight || to.origin != from.origin) return std::nullopt;
        const std::size_t length =
            to.minutes - from.minutes + (to.minutes <= from.minutes ? minutes.size() : 0);
        const DayMinutes run = ~DayMinutes{} >> (minutes.size() - std::min(length, minutes.size()));
        minutes |= run << from.minutes | run >> (minutes.size() - from.minutes);
    }
    return rule.spans.empty() ? ~minutes : minutes;
}

/// A public holiday counts as a day of the week of its own, so that `Su AND PH` means both.
bool share_day(const ScheduleRule::Days& one, const ScheduleRule::Days& other) {
    const auto is_any_day = [](const ScheduleRule::Days& days) {
        return !days.has_weekdays() || (days.on_school_holidays && !days.needs_both);
    };
    return one.shares_date_with(other) &&
           (is_any_day(one) || is_any_day(other) || (one.weekday_bits() & other.weekday_bits()) != 0 ||
            (!one.holiday_offsets.empty() && !other.holiday_offsets.empty()));
}

/// Whether `later` names days of `earlier`, or holidays, only to give them fewer hours.
bool narrows(const ScheduleRule& later, const ScheduleRule& earlier) {
    const ScheduleRule::Days& days = earlier.days;
    const bool has_its_dates = (days.years.empty() || days.years == later.days.years) &&
                               (days.dates.empty() || days.dates == later.days.dates) &&
                               (days.seasons == 0 || days.seasons == later.days.seasons) &&
                               (days.weeks == 0 || days.weeks == later.days.weeks);
    const bool has_its_weekdays = !days.has_weekdays() || !later.days.holiday_offsets.empty() ||
                                  (later.days.weekday_bits() & days.weekday_bits()) != 0;
    // In `Nov-Mar; Mo-Fr 07:00-09:00`, the semicolon may stand for "and".
    const bool is_only_dates = days.has_dates() && !days.has_weekdays() && earlier.spans.empty();
    const auto theirs = clock_minutes_of(earlier);
    const auto ours = clock_minutes_of(later);
    return has_its_dates && has_its_weekdays && !is_only_dates && ours && theirs && (*ours & ~*theirs).none();
}

/// A rule surely replaces the earlier ones only if it would be pointless as an addition to them.
Truth meant_replacement(const ScheduleRule& rule, const std::vector<ScheduleRule>& rules) {
    if (rules.empty() || rule.is_exception || rule.spans.empty() || rule.days == ScheduleRule::Days{} ||
        rule.days == rules.back().days)
        return Truth::no;
    bool narrows_any = false;
    for (const ScheduleRule& earlier : rules) {
        if (earlier.is_exception) continue;
        if (narrows(rule, earlier))
            narrows_any = true;
        else if (share_day(rule.days, earlier.days))
            return Truth::maybe;
    }
    return narrows_any ? rule.certainty : Truth::maybe;
}

}  // namespace

void add_rule(ScheduleRule rule, std::vector<ScheduleRule>& rules) {
    if (rule.replaces != Truth::no) rule.replaces = meant_replacement(rule, rules);
    // In `Mo-Fr 07:00-09:00; 16:00-18:00`, the second span is for those days, and perhaps for all.
    if (rule.days == ScheduleRule::Days{} && !rule.is_exception && rule.certainty == Truth::yes &&
        !rule.spans.empty() && !rules.empty() && !rules.back().spans.empty() && !rules.back().is_exception &&
        rules.back().days != rule.days) {
        ScheduleRule on_same_days = rule;
        on_same_days.days = rules.back().days;
        rule.certainty = Truth::maybe;
        rules.insert(rules.end(), {rule, on_same_days});
        return;
    }
    rules.push_back(std::move(rule));
}

bool can_coincide(const std::vector<ScheduleRule>& one, const std::vector<ScheduleRule>& other) {
    for (const ScheduleRule& first : one)
        for (const ScheduleRule& second : other) {
            if (first.is_exception || second.is_exception || !share_day(first.days, second.days)) continue;
            const auto ours = clock_minutes_of(first);
            const auto theirs = clock_minutes_of(second);
            if (!ours || !theirs || (*ours & *theirs).any()) return true;
        }
    return std::ranges::all_of(one, &ScheduleRule::is_exception) ||
           std::ranges::all_of(other, &ScheduleRule::is_exception);
}

void settle_leading_exceptions(std::vector<ScheduleRule>& rules) {
    const auto first_other = std::ranges::find(rules, false, &ScheduleRule::is_exception);
    if (first_other == rules.end()) return;
    for (auto rule = rules.begin(); rule != first_other; ++rule) rule->certainty = Truth::maybe;
    std::rotate(rules.begin(), first_other, rules.end());
}

}  // namespace sidestep
