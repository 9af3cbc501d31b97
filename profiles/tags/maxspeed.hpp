#pragma once

#include <optional>
#include <string_view>

namespace sidestep {

/// Parses a speed limit into km/h, from a number with any unit, a word such as `walk` or `none`, or a
/// country's code such as `DE:rural` or `FR:zone30`. A list gives its lowest item. Returns 0 for a value that
/// names no fixed limit, such as `signals`, and nothing for an unreadable one.
std::optional<double> parse_maxspeed(std::string_view value);

}  // namespace sidestep
