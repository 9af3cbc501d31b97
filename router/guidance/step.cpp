#include "router/guidance/step.hpp"

#include <array>

namespace sidestep {

std::string_view name_of(ManeuverType type) {
    static constexpr std::array<std::string_view, 16> names{
        "depart",          "arrive",          "turn",        "new name",
        "continue",        "end of road",     "fork",        "merge",
        "on ramp",         "off ramp",        "roundabout",  "rotary",
        "roundabout turn", "exit roundabout", "exit rotary", "notification"};
    return names[static_cast<std::size_t>(type)];
}

std::string_view name_of(Modifier modifier) {
    static constexpr std::array<std::string_view, 9> names{
        "", "uturn", "sharp right", "right", "slight right", "straight", "slight left", "left", "sharp left"};
    return names[static_cast<std::size_t>(modifier)];
}

std::string_view name_of(Arrow arrow) {
    static constexpr std::array<std::string_view, arrow_count> names{
        "none",  "straight",    "sharp left", "left",          "slight left",   "slight right",
        "right", "sharp right", "uturn",      "merge to left", "merge to right"};
    return names[static_cast<std::size_t>(arrow)];
}

}  // namespace sidestep
