#include "profiles/rules/country_rules.hpp"

#include <fmt/core.h>

#include "base/util/strings.hpp"
#include "profiles/tags/maxspeed.hpp"

namespace sidestep {
namespace {

constexpr std::array<std::string_view, 4> legal_road_names{"motorway", "trunk", "rural", "urban"};

std::optional<bool> read_drives_on_left(const Setting& table) {
    constexpr std::array<std::string_view, 3> names{"auto", "left", "right"};
    const Setting* side = table.find("driving_side");
    const std::size_t choice = side != nullptr ? side->as_choice("driving side", names) : 0;
    return choice == 0 ? std::nullopt : std::optional{choice == 1};
}

Country read_country(const Setting& setting, std::string_view code) {
    if (text::iequals(code, "UK")) setting.fail(R"(the ISO code of the United Kingdom is "GB")");
    const auto country = parse_country(code);
    if (!country)
        setting.fail(fmt::format(R"("{}" is no country code; write ISO's two letters, such as "FR")", code));
    return *country;
}

}  // namespace

std::optional<Country> parse_country(std::string_view code) {
    Country country;
    if (code.size() != country.letters.size()) return std::nullopt;
    for (std::size_t at = 0; at < code.size(); ++at) {
        const char letter = text::to_lower(code[at]);
        if (letter < 'a' || letter > 'z') return std::nullopt;
        country.letters[at] = static_cast<char>(letter - 'a' + 'A');
    }
    return country;
}

TopSpeeds::TopSpeeds(const Setting& setting, double min, double max)
    : default_{(setting.is_table() ? setting.require("default") : setting).as_number(min, max)},
      lowest_{default_},
      highest_{default_} {
    for (const Setting& entry : setting.children) {
        if (entry.key == "default") continue;
        const double speed = entry.as_number(min, max);
        by_country_.emplace_back(read_country(entry, entry.key), speed);
        lowest_ = std::min(lowest_, speed);
        highest_ = std::max(highest_, speed);
    }
}

/// The last entry counts, since a user's `us` does not replace the built-in `US`.
double TopSpeeds::in(Country country) const {
    double speed = default_;
    for (const auto& [other, own] : by_country_)
        if (other == country) speed = own;
    return speed;
}

CountryRules::CountryRules(const Setting& profile) : drives_on_left_{read_drives_on_left(profile)} {
    if (const Setting* country = profile.find("country"))
        fixed_country_ = read_country(*country, country->as_text());
    std::ranges::transform(legal_road_names, lowest_limits_.begin(), lowest_legal_speed_limit);
    for (const Setting& setting : profile.table("countries").entries()) add_entry(setting);
    double& trunk = lowest_limits_[index(LegalRoad::trunk)];
    trunk = std::min(trunk, lowest_limits_[index(LegalRoad::rural)]);
}

void CountryRules::add_entry(const Setting& setting) {
    setting.expect_keys({"driving_side", "border_group", "speed_limits"});
    Entry entry{read_country(setting, setting.key), read_drives_on_left(setting)};
    if (entry_of(entry.country).country != Country{})
        setting.fail(fmt::format(R"(the country "{}" is given twice)", entry.country.code()));
    if (const Setting* group = setting.find("border_group")) entry.border_group = group->as_text();
    for (const Setting& limit : setting.table("speed_limits").entries()) {
        const std::size_t road = position_or_fail(limit, "kind of road", limit.key, legal_road_names);
        entry.speed_limits[road] = limit.as_number(1, 300);
        lowest_limits_[road] = std::min(lowest_limits_[road], *entry.speed_limits[road]);
    }
    entries_.push_back(std::move(entry));
}

const CountryRules::Entry& CountryRules::entry_of(Country country) const {
    static const Entry blank;
    const auto found = std::ranges::find(entries_, country, &Entry::country);
    return found != entries_.end() ? *found : blank;
}

Territory CountryRules::overridden(Territory territory) const {
    return {territory.country,
            entry_of(territory.country)
                .drives_on_left.value_or(drives_on_left_.value_or(territory.drives_on_left))};
}

bool CountryRules::has_border(Country one, Country other) const {
    const std::string& group = entry_of(one).border_group;
    return one != other && (group.empty() || group != entry_of(other).border_group);
}

std::optional<double> CountryRules::speed_limit(Country country, LegalRoad road) const {
    if (const auto limit = entry_of(country).speed_limits[index(road)]) return limit;
    if (const auto limit = legal_speed_limit(country.code(), legal_road_names[index(road)])) return limit;
    return road == LegalRoad::trunk ? speed_limit(country, LegalRoad::rural) : std::nullopt;
}

}  // namespace sidestep
