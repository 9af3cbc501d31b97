#include "extractor/turns/turn_bans.hpp"

#include <map>

#include "extractor/turns/medians.hpp"

// Finding restricted paths in a route is like finding words in a text, so this is an Aho-Corasick automaton.
// Its states are the prefixes of restricted paths. A prefix of one node is that node, and a longer prefix is
// a copy of its last node. A route is in the state of the longest prefix that it has just travelled, and is
// also bound by the clauses of the shorter ones. This makes overlapping and chained restrictions work.

namespace sidestep {
namespace {

using NodePath = std::vector<NodeId>;

/// A state of the automaton: the node or copy that stands for one prefix, and the clauses that apply after
/// it.
struct BanState {
    /// One restriction's ban or prescription of the next node.
    struct Clause {
        NodeId next;
        TurnRule rule;
    };

    NodeId node;
    std::vector<Clause> clauses;
    /// The next nodes that complete a U-turn across a narrow median.
    std::vector<NodeId> hairpins;

    /// Where several restrictions each prescribe another turn to the same vehicles, any of them will do.
    bool bans(const Clause& clause, NodeId exit) const {
        if (!clause.rule.is_only) return clause.next == exit;
        return std::ranges::none_of(clauses, [&](const Clause& other) {
            return other.next == exit && other.rule.is_only &&
                   other.rule.binds_all == clause.rule.binds_all &&
                   other.rule.attributes == clause.rule.attributes;
        });
    }
};

using BanStates = std::map<NodePath, BanState>;

BanStates states_of(std::span<const RestrictionPath> paths, std::span<const NodeId> forward_nodes) {
    const auto node_over = [&](DirectedSegmentId segment) {
        const NodeId node = forward_nodes[way_segment_of(segment)];
        return direction_of(segment) == Direction::forward ? node : reversed(node);
    };
    BanStates states;
    for (const RestrictionPath& path : paths) {
        NodePath prefix;
        for (std::size_t next = 1; next < path.segments.size(); ++next) {
            prefix.push_back(node_over(path.segments[next - 1]));
            BanState& state = states[prefix];
            state.node = prefix.back();
            // A prescribed path may not be left anywhere, while a banned path is banned only at its last
            // turn.
            for (const TurnRule& rule : path.rules)
                if (rule.is_only || next + 1 == path.segments.size())
                    state.clauses.push_back({node_over(path.segments[next]), rule});
        }
    }
    return states;
}

void add_median_u_turn(const NodePath& path, BanStates& states) {
    for (auto next = path.begin() + 1; next != path.end(); ++next) {
        BanState& state = states[{path.begin(), next}];
        state.node = next[-1];
        if (next + 1 == path.end()) state.hairpins.push_back(*next);
    }
}

void make_copies(BanStates& states, GraphData& data) {
    std::vector<BanState*> copies;
    for (auto& [prefix, state] : states)
        if (prefix.size() > 1) copies.push_back(&state);
    std::ranges::stable_sort(copies, {}, &BanState::node);
    for (BanState* copy : copies) {
        data.copied.push_back(copy->node);
        copy->node = id_at<NodeId>(2 * data.roads.size() + data.copied.size() - 1);
    }
}

/// The states whose prefixes are suffixes of `prefix`, longest first.
std::vector<const BanState*> states_ending(const BanStates& states, NodePath prefix) {
    std::vector<const BanState*> found;
    for (; !prefix.empty(); prefix.erase(prefix.begin()))
        if (const auto entry = states.find(prefix); entry != states.end()) found.push_back(&entry->second);
    return found;
}

RestrictedTurn turn_after(const BanStates& states, NodePath prefix, NodeId exit, Timetables& timetables) {
    const auto binding = states_ending(states, prefix);
    prefix.push_back(exit);
    const auto reached = states_ending(states, prefix);
    RestrictedTurn turn{binding.front()->node, exit, reached.empty() ? exit : reached.front()->node};
    for (const BanState* state : binding)
        for (const BanState::Clause& clause : state->clauses) {
            if (!state->bans(clause, exit)) continue;
            turn.is_banned_for_all |= clause.rule.binds_all;
            turn.attributes = {
                join(turn.attributes.labels, clause.rule.attributes.labels),
                timetables.joined(turn.attributes.timetable, clause.rule.attributes.timetable)};
        }
    turn.is_hairpin = std::ranges::any_of(
        binding, [&](const BanState* state) { return std::ranges::count(state->hairpins, exit) > 0; });
    return turn;
}

}  // namespace

std::vector<RestrictedTurn> compile_turn_bans(std::span<const RestrictionPath> paths,
                                              std::span<const NodeId> forward_nodes, double narrow_median,
                                              GraphDraft& draft) {
    BanStates states = states_of(paths, forward_nodes);
    for (const NodePath& path : find_median_u_turns(draft, narrow_median)) add_median_u_turn(path, states);
    make_copies(states, draft.data);
    const Graph graph = draft.view();
    std::vector<RestrictedTurn> turns;
    for (const auto& [prefix, state] : states)
        for (const NodeId exit : graph.exits_of(graph.end_of(state.node))) {
            const RestrictedTurn turn = turn_after(states, prefix, exit, draft.timetables);
            if (turn.is_banned_for_all || turn.is_hairpin || turn.to != exit ||
                turn.attributes.labels != Labels{})
                turns.push_back(turn);
        }
    std::ranges::stable_sort(turns, {}, &RestrictedTurn::from);
    return turns;
}

}  // namespace sidestep
