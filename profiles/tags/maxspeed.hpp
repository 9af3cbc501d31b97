#pragma once

#include <optional>
#include <string_view>

namespace sidestep {

/// A speed limit in km/h, from a number with any unit, a word such as `walk` or `none`, or a country's code
/// such as `DE:rural` or `FR:zone30`. A list gives its lowest item. 0 for a value that names no fixed limit,
/// such as `signals`; nothing for one that is unreadable.
std::optional<double> parse_maxspeed(std::string_view value);

}  // namespace sidestep
