#pragma once

#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "core/graph/labels.hpp"
#include "core/graph/road.hpp"

namespace sidestep {

enum class ManeuverType : std::uint8_t {
    depart,
    arrive,
    turn,
    new_name,
    /// A turn that stays on the same street.
    stay,
    end_of_road,
    fork,
    merge,
    on_ramp,
    off_ramp,
    roundabout,
    rotary,
    roundabout_turn,
    exit_roundabout,
    exit_rotary,
    notification,
};

enum class Modifier : std::uint8_t {
    absent,
    uturn,
    sharp_right,
    right,
    slight_right,
    straight,
    slight_left,
    left,
    sharp_left,
};

/// As OSRM's replies spell them.
std::string_view name_of(ManeuverType type);
std::string_view name_of(Modifier modifier);

/// Whole degrees clockwise from north, below 360.
using Bearing = std::uint16_t;

/// What the traveller does at the start of a step.
struct Maneuver {
    ManeuverType type = ManeuverType::depart;
    /// Absent only on `depart` and `arrive`, where it is the side on which the stop lies.
    Modifier modifier = Modifier::absent;
    Coordinate location;
    Bearing bearing_before = 0;
    Bearing bearing_after = 0;
    /// Which exit of a roundabout to take, from 1. Otherwise 0.
    std::uint32_t exit = 0;
};

/// One of the roads that meet at an intersection.
struct Arm {
    /// Away from the intersection.
    Bearing bearing;
    /// Whether the request may turn onto it.
    bool entry;
};

/// A place where a step begins, or where it passes other roads.
struct Intersection {
    static constexpr std::int32_t no_arm = -1;

    Coordinate location;
    /// See `Directions::arms_of`.
    std::uint32_t first_arm = 0;
    std::uint32_t arm_count = 0;
    /// Positions among its arms. A departure has no `in`, and an arrival no `out`.
    std::int32_t in = no_arm;
    std::int32_t out = no_arm;
    /// Of the road that is taken from here: the source of OSRM's `classes`.
    Flags flags;
};

/// A maneuver, and the travel from there to the next. Its texts point into the graph, and may be empty.
struct Step {
    Maneuver maneuver;
    std::string_view name;
    std::string_view ref;
    std::string_view pronunciation;
    std::string_view destinations;
    std::string_view exits;
    std::string_view rotary_name;
    std::string_view rotary_pronunciation;
    TravelMode mode = TravelMode::ordinary;
    bool drives_on_left = false;
    /// With that of the turn at its end. The steps of a leg add up to the leg.
    Cost cost;
    /// See `Directions::line_of`.
    std::uint32_t first_point = 0;
    std::uint32_t point_count = 0;
    /// See `Directions::intersections_of`. At least one.
    std::uint32_t first_intersection = 0;
    std::uint32_t intersection_count = 0;
};

/// The steps of one leg, from `depart` to `arrive`.
struct Directions {
    std::vector<Step> steps;
    std::vector<Coordinate> points;
    std::vector<Intersection> intersections;
    std::vector<Arm> arms;
    /// Up to two names or refs, of the roads on which most time is spent, in the order of travel.
    std::vector<std::string_view> summary;

    /// At least two points. That of `arrive` is one point twice.
    std::span<const Coordinate> line_of(const Step& step) const {
        return std::span{points}.subspan(step.first_point, step.point_count);
    }
    std::span<const Intersection> intersections_of(const Step& step) const {
        return std::span{intersections}.subspan(step.first_intersection, step.intersection_count);
    }
    /// By rising bearing.
    std::span<const Arm> arms_of(const Intersection& intersection) const {
        return std::span{arms}.subspan(intersection.first_arm, intersection.arm_count);
    }
};

}  // namespace sidestep
