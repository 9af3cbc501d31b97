#pragma once

#include "tests/support/sketch.hpp"

namespace sidestep {

inline constexpr std::string_view grid_letters = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVW";

/// A contracted street grid with private roads, gates, limits and turn bans. Some seeds add traffic. With
/// `is_timed` it has bans and speeds that change at full hours, and some seeds add a calibration.
BuiltMap random_town(std::uint64_t seed, bool is_timed = false);

}  // namespace sidestep
