#pragma once

#include <memory>
#include <string>
#include <vector>

#include "dataset/graph/scoped_ban.hpp"
#include "profiles/tags/speeds.hpp"

namespace sidestep {

/// What tags say of one direction of a way or node, or of a turn, at one time or at an unknown time.
struct EdgeAttributes {
    /// Whether any vehicle may pass.
    bool is_open = false;
    Labels labels;
    ScopedBans bans;
    /// Only a way has speeds.
    Speeds speeds{};

    friend bool operator==(const EdgeAttributes&, const EdgeAttributes&) = default;
};

/// How attributes depend on the time.
struct Timing {
    /// The texts of `Schedule`s.
    std::vector<std::string> schedules;
    /// The attributes for each combination of `schedules`, indexed by a bit for each schedule that holds.
    /// They leave out the labels and bans that always apply.
    std::vector<EdgeAttributes> cases;
    /// The flags that are set when the time is unknown, but that apply only at some times.
    Flags part_time_flags;
    bool changes_speed = false;
    /// Whether a case may ban what is open at an unknown time, as a ferry's hours and an ended closure do.
    bool has_dormant_ban = false;
};

/// The attributes at an unknown time, and how they depend on the time. `timing` is null if they do not.
struct TimedEdgeAttributes : EdgeAttributes {
    std::shared_ptr<const Timing> timing;

    friend bool operator==(const TimedEdgeAttributes&, const TimedEdgeAttributes&) = default;
};

/// Separates the labels and bans that apply only at some times from those that always do. A part-time size
/// limit becomes a scoped ban, so that it has a flag which a request with a time can lift. `cases` is indexed
/// like `Timing::cases`, but still includes what always applies.
TimedEdgeAttributes separate_by_time(EdgeAttributes untimed, std::vector<std::string> schedules,
                                     std::vector<EdgeAttributes> cases, bool has_dormant_ban);

}  // namespace sidestep
