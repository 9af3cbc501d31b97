#pragma once

#include "base/time/moment.hpp"

namespace sidestep {

/// Easter Sunday in the Gregorian calendar.
std::chrono::local_days easter_of(std::chrono::year year);

/// Whether a day is a public holiday in a country, or in one of its regions, both given by ISO codes such as
/// `DE` and `DE-BY`. The answer is `maybe` for a holiday of only some places or hours, and for a country or
/// year that the data lacks.
Truth is_public_holiday(std::string_view country, std::chrono::local_days day, std::string_view region = {});

/// Whether the data has the holidays of a region.
bool has_regional_holidays(std::string_view region);

}  // namespace sidestep
