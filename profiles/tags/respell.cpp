#include "profiles/tags/respell.hpp"

#include <fmt/core.h>

#include "base/time/schedule.hpp"
#include "base/util/strings.hpp"
#include "profiles/tags/conditional.hpp"

namespace sidestep {
namespace {

/// Gives the season from the dates on which a conditional tag closes or opens the way, if it has any.
bool take_season_from(std::string_view key, TagDraft& tags) {
    std::string clauses;
    bool begins_open = false;
    for (std::string_view text = tags[key]; const auto clause = take_clause(text);) {
        const Condition when = parse_condition(clause->condition);
        if (when.schedule.empty() || when.terms != when.scheduled_terms || !when.on_dates || when.last_day)
            continue;
        const bool closes = clause->value == "no";
        if (!closes && !text::is_one_of(clause->value, {"yes", "permissive", "designated"})) continue;
        if (clauses.empty()) begins_open = closes;
        clauses += fmt::format("{} @ ({});", closes ? "yes" : "no", when.schedule);
    }
    if (clauses.empty()) return false;
    if (begins_open) tags.erase("seasonal");
    tags.set("seasonal:conditional", clauses);
    return true;
}

/// Lifts `seasonal` while the way is in season. Exact dates in other tags win over the name of a season.
void respell_season(TagDraft& tags) {
    if (tags["seasonal"] == "no" || tags.has("seasonal:conditional")) return;
    for (const char* key : {"motorcar", "motor_vehicle", "vehicle", "access", "foot", "bicycle"})
        if ((tags.is_path() || !text::is_one_of(key, {"foot", "bicycle"})) &&
            take_season_from(fmt::format("{}:conditional", key), tags))
            return;
    for (const char* key : {"opening_hours", "seasonal"})
        if (const auto schedule = Schedule::parse(tags[key]); schedule && schedule->has_dates())
            return tags.set("seasonal:conditional", fmt::format("no @ ({})", tags[key]));
}

}  // namespace

bool TagDraft::is_path() const {
    return text::is_one_of((*this)["highway"],
                           {"pedestrian", "footway", "path", "cycleway", "bridleway", "steps"});
}

std::optional<std::vector<Tag>> respell(Tags tags, std::forward_list<std::string>& made, UnreadTags& unread) {
    bool has_old_hours = false;
    bool has_season = false;
    bool has_bus_lanes = false;
    for (const auto& [key, value] : tags) {
        has_old_hours = has_old_hours || key == "hour_on" || key == "day_on" || key == "date_on";
        has_season = has_season || key == "seasonal";
        if (key.starts_with("lanes:") || key.starts_with("psv:lanes") || key.starts_with("bus:lanes"))
            for (const char* mode : {"psv", "bus", "taxi"})
                has_bus_lanes = has_bus_lanes || key.find(mode) != std::string_view::npos;
    }
    if (!has_old_hours && !has_season && !has_bus_lanes) return std::nullopt;
    TagDraft draft{tags, made};
    if (has_old_hours) respell_old_hours(draft, unread);
    if (has_season) respell_season(draft);
    if (has_bus_lanes) respell_bus_lanes(draft);
    return draft.all();
}

}  // namespace sidestep
