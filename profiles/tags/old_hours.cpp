#include <fmt/core.h>

#include "base/time/schedule_scanner.hpp"
#include "base/util/strings.hpp"
#include "profiles/tags/respell.hpp"
#include "profiles/tags/scan.hpp"

namespace sidestep {
namespace {

// Each of these three writes one end of a range as a schedule has it, or returns an empty text if it is
// unreadable.

std::string old_date(std::string_view value) {
    // `05-01` is the first of May in every year.
    const bool is_yearly = value.size() == 5 && value[2] == '-';
    ScheduleScanner scanner{is_yearly ? fmt::format("2000-{}", value) : std::string{value}};
    const auto date = scanner.take_date();
    if (!date || !scanner.is_at_end()) return {};
    return is_yearly ? fmt::format("{}.{}.", date->day, date->month) : std::string{value};
}

std::string old_day(std::string_view value) {
    ScheduleScanner scanner{value};
    return std::string{scanner.take_weekday() && scanner.is_at_end() ? value : ""};
}

std::string old_hour(std::string_view value) {
    ScheduleScanner scanner{value};
    const auto time = scanner.take_time(true);
    if (!time || !scanner.is_at_end()) return {};
    return time->origin == ScheduleRule::Origin::midnight
               ? fmt::format("{:02}:{:02}", time->minutes / 60, time->minutes % 60)
               : std::string{value};
}

/// The ranges between the items of two lists, such as `07:00;16:00` and `09:00;18:00`.
std::optional<std::string> ranges_between(std::string_view on, std::string_view off,
                                          std::string (*spell)(std::string_view)) {
    std::string ranges;
    while (!on.empty() || !off.empty()) {
        const std::string from = spell(take_item(on, ";,"));
        const std::string to = spell(take_item(off, ";,"));
        if (from.empty() || to.empty()) return std::nullopt;
        ranges += fmt::format("{}{} - {}", ranges.empty() ? "" : ",", from, to);
    }
    return ranges;
}

std::optional<std::string> old_schedule(const TagDraft& tags, UnreadTags& unread) {
    const auto dates = ranges_between(tags["date_on"], tags["date_off"], old_date);
    const auto days =
        ranges_between(tags["day_on"], tags[tags.has("day_off") ? "day_off" : "day_on"], old_day);
    auto hours = ranges_between(tags["hour_on"], tags["hour_off"], old_hour);
    // Some mappers put whole spans into `hour_on`.
    if (!tags.has("hour_off") && Schedule::parse(tags["hour_on"])) hours = tags["hour_on"];
    for (const Tag& tag : tags.all())
        if ((!dates && text::is_one_of(tag.first, {"date_on", "date_off"})) ||
            (!days && text::is_one_of(tag.first, {"day_on", "day_off"})) ||
            (!hours && text::is_one_of(tag.first, {"hour_on", "hour_off"})))
            unread.push_back(tag);
    if (!dates || !days || !hours) return std::nullopt;
    std::string schedule;
    for (const std::string& part : {*dates, *days, *hours})
        if (!part.empty()) schedule += (schedule.empty() ? "" : ": ") + part;
    return Schedule::parse(schedule) ? std::optional{schedule} : std::nullopt;
}

/// Whether the older tags give the times of `tag`. On a road, they are those of its bans on vehicles. On a
/// path, they are also those of bans on walkers and cyclists, and of what lets motor vehicles in.
bool is_qualified(Tag tag, bool is_path) {
    std::string_view key = tag.first;
    const std::string_view mode = take_item(key, ":");
    if (mode == "restriction") return true;
    if (!text::is_one_of(key, {"", "forward", "backward", "conditional"})) return false;
    const bool restricts =
        !text::is_one_of(tag.second, {"yes", "designated", "permissive", "official", "unknown"});
    if (text::is_one_of(mode, {"motor_vehicle", "motorcar", "motorcycle", "hgv", "goods"}))
        return restricts || is_path;
    if (text::is_one_of(mode, {"foot", "bicycle"})) return restricts && is_path;
    return restricts && text::is_one_of(mode, {"access", "vehicle", "psv", "bus", "taxi", "hazmat"});
}

}  // namespace

void respell_old_hours(TagDraft& tags, UnreadTags& unread) {
    const bool is_ferry = text::is_one_of(tags["route"], {"ferry", "shuttle_train"});
    const bool is_passage = is_ferry || tags.has("highway") || tags.has("barrier");
    if (!is_passage && !tags["type"].starts_with("restriction")) return;
    std::vector<Tag> qualified;
    for (const Tag& tag : tags.all())
        if (!is_ferry && is_qualified(tag, tags.is_path())) qualified.push_back(tag);
    // Where the newer tags have been added, they say it all.
    if (tags.has("opening_hours") ||
        std::ranges::any_of(qualified, [](Tag tag) { return tag.first.ends_with(":conditional"); }))
        return;

    const auto schedule = old_schedule(tags, unread);
    if (!schedule) return;
    for (const auto& [key, value] : qualified) {
        tags.erase(key);
        tags.set(fmt::format("{}:conditional", key), fmt::format("{} @ ({})", value, *schedule));
    }
    // With no ban to qualify, they close the road. But they may be meant for a weight limit, which is too
    // risky to lift.
    const bool has_limit =
        std::ranges::any_of(tags.all(), [](Tag tag) { return tag.first.starts_with("maxweight"); });
    if (is_passage && qualified.empty() && (is_ferry || !has_limit))
        tags.set("opening_hours", is_ferry ? *schedule : *schedule + " off");
}

}  // namespace sidestep
