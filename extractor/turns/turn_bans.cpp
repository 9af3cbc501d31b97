#include "extractor/turns/turn_bans.hpp"

#include <map>

// Finding banned runs in a route is finding words in a text, so this is the automaton of Aho and Corasick.
// Its states are the beginnings of runs: one of a single node is that node, a longer one is a copy of its
// last. A route is always in the state of the longest beginning that it has just travelled, and is bound by
// the clauses of all the shorter ones too. That is what makes overlapping and chained bans work.

namespace sidestep {
namespace {

using Trail = std::vector<NodeId>;

struct BanState {
    /// A restriction's word on the next node.
    struct Clause {
        NodeId next;
        RestrictionReading reading;
    };

    NodeId node;
    std::vector<Clause> clauses;

    /// Where several restrictions each prescribe another turn to the same vehicles, any of them will do.
    bool bans(const Clause& clause, NodeId exit) const {
        if (!clause.reading.is_only) return clause.next == exit;
        return std::ranges::none_of(clauses, [&](const Clause& other) {
            return other.next == exit && other.reading.is_only &&
                   other.reading.binds_all == clause.reading.binds_all &&
                   other.reading.labels == clause.reading.labels;
        });
    }
};

using BanStates = std::map<Trail, BanState>;

BanStates states_of(std::span<const RestrictedRun> runs, std::span<const NodeId> node_of_stretch) {
    const auto node_over = [&](ShankId shank) {
        const NodeId node = node_of_stretch[stretch_of(shank)];
        return direction_of(shank) == Direction::forward ? node : reversed(node);
    };
    BanStates states;
    for (const RestrictedRun& run : runs) {
        Trail trail;
        for (std::size_t next = 1; next < run.shanks.size(); ++next) {
            trail.push_back(node_over(run.shanks[next - 1]));
            BanState& state = states[trail];
            state.node = trail.back();
            // A prescribed run may not be left anywhere, and a banned one is banned only at its last turn.
            for (const RestrictionReading& reading : run.readings)
                if (reading.is_only || next + 1 == run.shanks.size())
                    state.clauses.push_back({node_over(run.shanks[next]), reading});
        }
    }
    return states;
}

void make_copies(BanStates& states, GraphData& data) {
    std::vector<BanState*> copies;
    for (auto& [trail, state] : states)
        if (trail.size() > 1) copies.push_back(&state);
    std::ranges::stable_sort(copies, {}, &BanState::node);
    for (BanState* copy : copies) {
        data.copied.push_back(copy->node);
        data.nodes.push_back(data.nodes[index(copy->node)]);
        copy->node = id_at<NodeId>(data.nodes.size() - 1);
    }
}

/// The states that `trail` ends with, longest first.
std::vector<const BanState*> states_ending(const BanStates& states, Trail trail) {
    std::vector<const BanState*> found;
    for (; !trail.empty(); trail.erase(trail.begin()))
        if (const auto entry = states.find(trail); entry != states.end()) found.push_back(&entry->second);
    return found;
}

RestrictedTurn turn_after(const BanStates& states, Trail trail, NodeId exit) {
    const auto binding = states_ending(states, trail);
    trail.push_back(exit);
    const auto reached = states_ending(states, trail);
    RestrictedTurn turn{binding.front()->node, exit, reached.empty() ? exit : reached.front()->node};
    for (const BanState* state : binding)
        for (const BanState::Clause& clause : state->clauses) {
            if (!state->bans(clause, exit)) continue;
            turn.is_banned_for_all |= clause.reading.binds_all;
            turn.labels = join(turn.labels, clause.reading.labels);
        }
    return turn;
}

}  // namespace

std::vector<RestrictedTurn> compile_turn_bans(std::span<const RestrictedRun> runs,
                                              std::span<const NodeId> node_of_stretch, GraphDraft& draft) {
    BanStates states = states_of(runs, node_of_stretch);
    make_copies(states, draft.data);
    const Graph graph = draft.view();
    std::vector<RestrictedTurn> turns;
    for (const auto& [trail, state] : states)
        for (const NodeId exit : graph.exits_of(graph.end_of(state.node))) {
            const RestrictedTurn turn = turn_after(states, trail, exit);
            if (turn.is_banned_for_all || turn.to != exit || turn.labels != Labels{}) turns.push_back(turn);
        }
    std::ranges::stable_sort(turns, {}, &RestrictedTurn::from);
    return turns;
}

}  // namespace sidestep
