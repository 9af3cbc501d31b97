#pragma once

#include <span>
#include <vector>

#include "extractor/roads/graph_draft.hpp"
#include "extractor/turns/restrictions.hpp"

namespace sidestep {

/// The effect of restrictions on the turn from one node, which may be a copy, into one exit of its junction.
struct RestrictedTurn {
    NodeId from;
    NodeId exit;
    /// `exit`, or the copy of it that remembers how it was entered.
    NodeId to;
    bool is_banned_for_all = false;
    TimedLabels attributes;
    /// Whether the turn completes a U-turn across a narrow median.
    bool is_hairpin = false;
};

/// Lists in `draft` the copies of nodes that via-way restrictions need, and U-turns across a median that is
/// narrower than `narrow_median`. Returns every turn that they affect, sorted by `from`.
std::vector<RestrictedTurn> compile_turn_bans(std::span<const RestrictionPath> paths,
                                              std::span<const NodeId> forward_nodes, double narrow_median,
                                              GraphDraft& draft);

}  // namespace sidestep
