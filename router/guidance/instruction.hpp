#pragma once

#include <optional>
#include <vector>

#include "router/guidance/intersection_view.hpp"

// The stages that decide what to tell the driver. Each crossing is judged alone, a roundabout as a whole, and
// then cues that a driver takes as one are joined.

namespace sidestep {

struct Instruction {
    ManeuverType type;
    Modifier modifier;
    std::uint32_t exit = 0;
};

/// An instruction that is given at the crossing `first`, and leads onto the road that leaves `last`.
struct Cue : Instruction {
    const Crossing* first;
    const Crossing* last;
};

/// Angles, in degrees off the straight line.
inline constexpr int straight_angle = 20;
inline constexpr int slight_angle = 40;
inline constexpr int sharp_angle = 120;

constexpr Modifier modifier_for(int angle) {
    const auto sided = [&](Modifier left, Modifier right) { return angle < 0 ? left : right; };
    const int deviation = angle < 0 ? -angle : angle;
    if (deviation <= straight_angle) return Modifier::straight;
    if (deviation <= slight_angle) return sided(Modifier::slight_left, Modifier::slight_right);
    if (deviation <= sharp_angle) return sided(Modifier::left, Modifier::right);
    return sided(Modifier::sharp_left, Modifier::sharp_right);
}

/// What to say at a crossing that is no part of a roundabout. Nothing where the way on is plain.
std::optional<Instruction> judge_crossing(const Graph& graph, const Crossing& crossing);

/// The cues for one roundabout. `crossings` run from its entry to its exit, unless the path begins or ends on
/// it.
std::vector<Cue> judge_roundabout(const Graph& graph, std::span<const Crossing> crossings);

/// All that there is to say along `crossings`, in order.
std::vector<Cue> find_cues(const Graph& graph, std::span<const Crossing> crossings);

}  // namespace sidestep
