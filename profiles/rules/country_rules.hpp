#pragma once

#include <algorithm>
#include <array>
#include <optional>
#include <string>
#include <vector>

#include "profiles/settings/setting.hpp"
#include "profiles/tags/readings.hpp"

namespace sidestep {

/// The kinds of road for which a country sets a general speed limit.
enum class LegalRoad : std::uint8_t { motorway, trunk, rural, urban };

/// Reads a code such as `FR`, in any case. Returns nothing unless it is two letters.
std::optional<Country> parse_country(std::string_view code);

/// A profile's `top_speed` in km/h: one number, or a table of a `default` and of countries' codes.
class TopSpeeds {
public:
    TopSpeeds(const Setting& setting, double min, double max);

    double in(Country country) const;
    double lowest() const { return lowest_; }
    double highest() const { return highest_; }

private:
    double default_;
    double lowest_;
    double highest_;
    std::vector<std::pair<Country, double>> by_country_;
};

/// Each country's driving side, default speed limits and borders: the built-in values, overridden by a
/// profile's `country`, `driving_side` and `[countries]`.
class CountryRules {
public:
    explicit CountryRules(const Setting& profile);

    /// The country that the profile gives to the whole map, if it does.
    std::optional<Country> fixed_country() const { return fixed_country_; }
    /// `territory` with the profile's driving side.
    Territory overridden(Territory territory) const;
    /// Whether going from one country to the other counts as crossing a border.
    bool has_border(Country one, Country other) const;
    bool has_border_groups() const {
        return std::ranges::any_of(entries_, [](const Entry& entry) { return !entry.border_group.empty(); });
    }

    /// The limit in km/h where none is tagged, or nothing if it is not known.
    std::optional<double> speed_limit(Country country, LegalRoad road) const;
    /// A lower bound of `speed_limit` over all countries.
    double lowest_speed_limit(LegalRoad road) const { return lowest_limits_[index(road)]; }

private:
    struct Entry {
        Country country;
        std::optional<bool> drives_on_left;
        std::string border_group;
        std::array<std::optional<double>, 4> speed_limits;
    };

    void add_entry(const Setting& setting);
    const Entry& entry_of(Country country) const;

    std::optional<Country> fixed_country_;
    std::optional<bool> drives_on_left_;
    std::vector<Entry> entries_;
    std::array<double, 4> lowest_limits_{};
};

}  // namespace sidestep
