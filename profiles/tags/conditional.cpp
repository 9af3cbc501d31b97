#include "profiles/tags/conditional.hpp"

#include <array>
#include <utility>

#include "base/time/schedule.hpp"
#include "base/util/strings.hpp"
#include "profiles/tags/scan.hpp"
#include "profiles/tags/size.hpp"

namespace sidestep {
namespace {

/// Finds the end of a clause's condition. Opening hours contain semicolons too, so a semicolon ends a clause
/// only outside brackets and comments, and before another `@`.
std::size_t end_of_condition(std::string_view condition) {
    const std::string text = with_comments_masked(condition, '_');
    const std::size_t next_clause = text.find('@');
    if (next_clause == std::string_view::npos) return text.size();
    const std::size_t bracket = text.rfind(')', next_clause);
    if (bracket != std::string_view::npos) return std::min(text.find(';', bracket), next_clause);
    return std::min(text.rfind(';', next_clause), next_clause);
}

std::string_view take_term(std::string_view& text) {
    const std::string masked = with_comments_masked(text, '_');
    const std::size_t end = std::min({masked.find(" AND "), masked.find(" and "), masked.size()});
    std::string_view term = without_blanks(text.substr(0, end));
    text.remove_prefix(std::min(end + 5, text.size()));
    while (term.starts_with('(')) term.remove_prefix(1);
    while (term.ends_with(')')) term.remove_suffix(1);
    return without_blanks(term);
}

std::optional<Labels> parse_size_term(std::string_view term) {
    constexpr std::array<std::pair<std::string_view, Dimension>, 9> properties{{
        {"weightrating", Dimension::weight},
        {"gcweightrating", Dimension::weight},
        {"grossweight", Dimension::weight},
        {"gcweight", Dimension::weight},
        {"weight", Dimension::weight},
        {"axleload", Dimension::axle_load},
        {"height", Dimension::height},
        {"width", Dimension::width},
        {"length", Dimension::length},
    }};
    take_prefix(term, "max");
    for (const auto& [name, dimension] : properties) {
        if (!take_prefix(term, name)) continue;
        if (!take_prefix(term, ">")) return std::nullopt;
        const double margin = take_prefix(term, "=") ? 0.001 : 0;
        const auto size = parse_size_limit(term, dimension);
        if (!size || *size == no_size_limit) return std::nullopt;
        return Labels::limit(dimension, *size - margin);
    }
    return std::nullopt;
}

bool names_date(std::string_view word) {
    const bool is_numeric_date = std::ranges::count(word, '.') >= 2 && take_number(word);
    return is_numeric_date ||
           text::is_one_of(word,
                           {"jan",    "feb",    "mar",    "apr",    "may",  "jun",        "jul",
                            "aug",    "sep",    "oct",    "nov",    "dec",  "week",       "easter",
                            "winter", "spring", "summer", "autumn", "snow", "wet_season", "dry_season"});
}

bool names_hour(std::string_view word) {
    if (text::is_one_of(word, {"mo", "tu", "we", "th", "fr", "sa", "su", "ph", "sh", "sunrise", "sunset",
                               "dawn", "dusk", "night", "24/7"}))
        return true;
    return take_number(word) && take_prefix(word, ":") && take_number(word);
}

/// Whether a term is plainly not about time, but about the weather, the vehicle or its user.
bool names_circumstance(std::string_view term) {
    return text::is_one_of(
        term, {"wet",      "dry",      "ice",        "fog",           "rain",      "hazmat",
               "trailer",  "caravan",  "hgv",        "goods",         "bus",       "psv",
               "taxi",     "motorcar", "motorcycle", "bicycle",       "emergency", "agricultural",
               "forestry", "private",  "permit",     "permit_holder", "residents", "disabled"});
}

/// Refuses `closed` and `Nov-Apr closed`. As schedules they hold when the road is open, which no mapper of a
/// ban means.
std::optional<Schedule> parse_time_term(std::string_view term) {
    const std::string words = text::lower_case(with_comments_masked(term, ' '));
    const std::string_view rule = text::trimmed(words);
    if (rule == "off" || (rule.ends_with("closed") && rule.find(';') == std::string_view::npos))
        return std::nullopt;
    return Schedule::parse(term);
}

void add_term(Condition& condition, std::string_view term) {
    ++condition.terms;
    if (const auto limit = parse_size_term(term)) {
        condition.limits = join(condition.limits, *limit);
        return;
    }
    if (const auto schedule = parse_time_term(term)) {
        condition.schedule.append(condition.scheduled_terms++ > 0 ? " AND " : "").append(term);
        condition.on_dates = condition.on_dates || schedule->has_dates();
        condition.on_hours = condition.on_hours || schedule->has_hours() || !schedule->has_dates();
        return;
    }
    bool is_known = false;
    for (std::string_view words = term; !words.empty();) {
        const std::string_view word = take_item(words, " ,;-()[]");
        if (names_date(word)) is_known = condition.on_dates = true;
        if (names_hour(word)) is_known = condition.on_hours = true;
        const bool is_purpose = text::is_one_of(word, {"destination", "delivery", "customers"});
        if (is_purpose) is_known = condition.on_purpose = true;
        if (!is_purpose && !word.empty() && !names_circumstance(word)) condition.is_understood = false;
    }
    if (!is_known) condition.on_other = true;
}

}  // namespace

std::optional<Clause> take_clause(std::string_view& text) {
    if (without_blanks(text).empty()) return std::nullopt;
    // Some mappers leave out the `@`, or repeat the end of the key.
    std::string_view value = take_item(text, text.find('@') == std::string_view::npos ? "(" : "@");
    take_prefix(value, "conditional=");
    const std::size_t end = end_of_condition(text);
    const Clause clause{value, without_blanks(text.substr(0, end))};
    text.remove_prefix(std::min(end + 1, text.size()));
    return clause;
}

Condition parse_condition(std::string_view text) {
    Condition condition;
    do add_term(condition, take_term(text));
    while (!text.empty());
    if (condition.scheduled_terms > (condition.on_dates ? 0 : 1)) {
        const auto joined = Schedule::parse(condition.schedule);
        if (!joined) condition.is_understood = false;
        if (condition.is_understood) condition.last_day = joined->last_day();
    }
    // An unrecognised term may be a further time span that `AND` wrongly joins, so the schedule is unsafe.
    if (!condition.is_understood) condition.schedule.clear();
    return condition;
}

}  // namespace sidestep
