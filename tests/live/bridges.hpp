#pragma once

#include <doctest/doctest.h>
#include <nlohmann/json.hpp>

#include <thread>

#include "tests/support/town.hpp"

namespace sidestep {

/// From `s` to `t` by the Old Bridge `amb` (way 3), or by the longer New Bridge `acdb` (way 4). West Street
/// takes 10 minutes. Clocks are an hour ahead of UTC in winter.
inline Sketch bridges_sketch() {
    return Sketch{R"(
        s----------a-1-m-2-b-t
                   c-------d)"}
        .step(610)
        .origin(9, 49)
        .way("sa", {{"name", "West Street"}, {"highway", "primary"}, {"maxspeed", "33"}})
        .way("bt", {{"name", "East Street"}, {"highway", "primary"}})
        .way("amb", {{"name", "Old Bridge"}, {"highway", "primary"}})
        .way("acdb", {{"name", "New Bridge"}, {"highway", "primary"}, {"toll", "yes"}});
}

inline const BuiltMap& bridges() {
    static const BuiltMap map = bridges_sketch().build();
    return map;
}

/// Waits for a state that a background thread brings about. The limit only keeps a failure from hanging.
bool eventually(const auto& holds) {
    const auto end = std::chrono::steady_clock::now() + std::chrono::seconds{60};
    for (; !holds(); std::this_thread::sleep_for(std::chrono::milliseconds{5}))
        if (std::chrono::steady_clock::now() > end) return false;
    return true;
}

/// A time some minutes from now, as a request or a row can state it.
inline std::string in_minutes(double minutes) {
    const std::chrono::milliseconds later{std::llround(minutes * 60'000)};
    return iso_time_text(present_time() + later, {}).substr(0, 19) + "Z";
}

}  // namespace sidestep
