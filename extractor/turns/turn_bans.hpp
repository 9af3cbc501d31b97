#pragma once

#include <span>
#include <vector>

#include "extractor/roads/graph_draft.hpp"
#include "extractor/turns/restrictions.hpp"

namespace sidestep {

/// What restrictions make of the turn from one node, perhaps a copy, into one exit of its junction.
struct RestrictedTurn {
    NodeId from;
    NodeId exit;
    /// `exit`, or the copy of it that remembers how it was entered.
    NodeId to;
    bool is_banned_for_all = false;
    Labels labels;
};

/// Adds to `draft` the copies of nodes that bans by way of other roads need. Returns every turn that differs
/// from a plain one, sorted by `from`.
std::vector<RestrictedTurn> compile_turn_bans(std::span<const RestrictedRun> runs,
                                              std::span<const NodeId> node_of_stretch, GraphDraft& draft);

}  // namespace sidestep
