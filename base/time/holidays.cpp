#include "base/time/holidays.hpp"

#include <algorithm>
#include <utility>

namespace sidestep {
namespace {

// cmake/holidays.mjs generates this file. Each holiday is twice its days since 1970, plus 1 if it is a whole
// public holiday throughout the place. A region lists only those that are uncertain in its country.
#include "holidays.inc"

const std::u16string_view* holidays_of(std::string_view place) {
    const auto* const found =
        std::ranges::lower_bound(holidays_by_place, place, {}, [](const auto& entry) { return entry.first; });
    return found != std::end(holidays_by_place) && found->first == place ? &found->second : nullptr;
}

Truth is_listed(std::u16string_view holidays, std::chrono::local_days day) {
    const auto number = day.time_since_epoch().count();
    const auto* const found = std::ranges::lower_bound(holidays, 2 * number);
    if (found == holidays.end() || *found / 2 != number) return Truth::no;
    return *found % 2 == 1 ? Truth::yes : Truth::maybe;
}

}  // namespace

std::chrono::local_days easter_of(std::chrono::year year) {
    // Gauss's rule, as Lichtenberg completed it. Days are counted from the last of February.
    const int number = static_cast<int>(year);
    const int century = number / 100;
    const int lunar_shift = 15 + (3 * century + 3) / 4 - (8 * century + 13) / 25;
    const int solar_shift = 2 - (3 * century + 3) / 4;
    const int seed = (19 * (number % 19) + lunar_shift) % 30;
    const int full_moon = 21 + seed - (seed + number % 19 / 11) / 29;
    const int first_sunday = 7 - (number + number / 4 + solar_shift) % 7;
    const int sunday = full_moon + 7 - (full_moon - first_sunday) % 7;
    return std::chrono::local_days{year / std::chrono::March / 1} + std::chrono::days{sunday - 1};
}

Truth is_public_holiday(std::string_view country, std::chrono::local_days day, std::string_view region) {
    const auto* const national = holidays_of(country);
    const std::chrono::year year = std::chrono::year_month_day{day}.year();
    if (national == nullptr || year < first_holiday_year || year > last_holiday_year) return Truth::maybe;
    const Truth in_country = is_listed(*national, day);
    if (in_country != Truth::maybe || !region.starts_with(country)) return in_country;
    const auto* const regional = holidays_of(region);
    return regional != nullptr ? is_listed(*regional, day) : in_country;
}

bool has_regional_holidays(std::string_view region) {
    return region.size() > 2 && holidays_of(region) != nullptr;
}

}  // namespace sidestep
