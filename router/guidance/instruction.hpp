#pragma once

#include <optional>
#include <vector>

#include "router/guidance/intersection_view.hpp"

// The stages that decide what to tell the driver. Each intersection is classified alone, and a roundabout as
// a whole. Then instructions that a driver sees as one maneuver are collapsed.

namespace sidestep {

/// The kind and direction of a maneuver, with the exit's number at a roundabout.
struct TurnInstruction {
    ManeuverType type;
    Modifier modifier;
    std::uint32_t exit = 0;
};

/// A turn instruction on a path. It is given at the intersection `first`, and leads onto the road out of
/// `last`.
struct Instruction : TurnInstruction {
    const IntersectionView* first;
    const IntersectionView* last;
};

/// The largest deviations from straight ahead, in degrees, of a straight, a slight and an ordinary turn.
inline constexpr int straight_angle = 20;
inline constexpr int slight_angle = 40;
inline constexpr int sharp_angle = 120;
/// Beyond this, a turn over several intersections leads back.
inline constexpr int u_turn_angle = 145;

constexpr Modifier modifier_for(int angle) {
    const auto sided = [&](Modifier left, Modifier right) { return angle < 0 ? left : right; };
    const int deviation = angle < 0 ? -angle : angle;
    if (deviation <= straight_angle) return Modifier::straight;
    if (deviation <= slight_angle) return sided(Modifier::slight_left, Modifier::slight_right);
    if (deviation <= sharp_angle) return sided(Modifier::left, Modifier::right);
    return sided(Modifier::sharp_left, Modifier::sharp_right);
}

/// The length of the path from one intersection to a later one.
inline Length gap_between(const IntersectionView* first, const IntersectionView* last) {
    return last->cost.length - first->cost.length;
}

/// The angle by which the path turns, from entering one intersection to leaving another.
inline int angle_over(const IntersectionView* first, const IntersectionView* last) {
    return angle_between(first->heading(), last->out->bearing);
}

/// The instruction for an intersection outside roundabouts. Empty where the way on is obvious and nothing
/// changes.
std::optional<TurnInstruction> classify_turn(const Graph& graph, const IntersectionView& view);

/// The instructions for one roundabout. `views` run from its entry to its exit, unless the path begins or
/// ends on it.
std::vector<Instruction> classify_roundabout(const Graph& graph, std::span<const IntersectionView> views);

/// The instruction for a mini-roundabout, or for a ring that the path enters and leaves at one junction.
std::optional<TurnInstruction> classify_roundabout_at_one_junction(const IntersectionView& view);

/// The U-turn onto the other carriageway of a street that begins at `views[first]`, if one does.
std::optional<Instruction> find_u_turn(const Graph& graph, std::span<const IntersectionView> views,
                                       std::size_t first);

/// Replaces or removes the instructions for which the map has a `maneuver` relation.
void apply_overrides(const Graph& graph, std::span<const IntersectionView> views,
                     std::vector<Instruction>& instructions);

/// All instructions for the intersections of a path, collapsed and in order.
std::vector<Instruction> find_instructions(const Graph& graph, std::span<const IntersectionView> views);

}  // namespace sidestep
