#pragma once

#include <optional>
#include <string_view>

namespace sidestep {

/// Parses a `duration` tag into seconds: minutes, `h:mm`, `h:mm:ss`, ISO 8601 (`PT1H30M`) or words (`1 h 30
/// min`). A list or a range gives its longest item. Returns nothing unless the value is readable, above 0 and
/// at most 20 days.
std::optional<double> parse_duration_tag(std::string_view value);

}  // namespace sidestep
