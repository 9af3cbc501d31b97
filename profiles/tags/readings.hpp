#pragma once

#include <array>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "core/graph/labels.hpp"
#include "core/graph/road.hpp"

// What a profile is asked, and what it answers. Times are in seconds, and arrays of two are by `Direction`.

namespace sidestep {

/// Key and value.
using Tag = std::pair<std::string_view, std::string_view>;
using Tags = std::span<const Tag>;
/// Gains each tag that mattered but whose value could not be read. They view the tags that were given.
using UnreadTags = std::vector<Tag>;

/// One direction of a way.
struct Passage {
    /// Whether any vehicle may travel it. If not, the rest means nothing.
    bool is_open = false;
    /// In km/h, above 0.
    double speed = 0;
    /// Weight is time multiplied by this.
    double weight_factor = 1;
    Labels labels;
};

/// A way that is open in at least one direction.
struct WayReading {
    std::array<Passage, 2> passages;
    /// The time from end to end of the whole way, where it is tagged. It takes the place of the speeds.
    std::optional<double> duration;
    /// For a ferry or train: the time lost on each turn onto it from a way that has none.
    double boarding_time = 0;
    /// Its texts are left empty, and so is `drives_on_left`.
    Way way;
    /// Where the tags say. Elsewhere, ask `Profile::drives_on_left`.
    std::optional<bool> drives_on_left;

    // The texts of `way`, as the map has them: not always valid UTF-8.
    std::string name;
    std::string ref;
    std::string pronunciation;
    std::array<std::string, 2> destinations;
    std::string exits;
};

/// What it takes to pass a node. Directions are those of the way on which it is reached.
struct NodeReading {
    /// No vehicle passes.
    bool blocks = false;
    std::array<Labels, 2> labels;
    /// Adds to both duration and weight.
    std::array<double, 2> delay{};

    friend bool operator==(const NodeReading&, const NodeReading&) = default;
};

/// One meaning of a turn restriction. A relation has several where it tells vehicles different things.
struct RestrictionReading {
    /// Whether it bans every turn but the one that it names, and not that one.
    bool is_only = false;
    /// Whether a banned turn is lost to every vehicle. If not, it stays and takes `labels`.
    bool binds_all = true;
    Labels labels;
};

struct TurnShape {
    /// Degrees from straight on, -180 to 180; positive to the right.
    double angle = 0;
    /// The roads that meet there, whichever way they run: 1 at a dead end, 2 where a road merely goes on.
    unsigned road_count = 2;
    /// Back along the same road.
    bool is_u_turn = false;
    bool drives_on_left = false;
};

struct TurnPenalty {
    double duration = 0;
    double weight = 0;
};

}  // namespace sidestep
