#pragma once

#include <span>
#include <vector>

#include "dataset/graph/path.hpp"

namespace sidestep {

/// The states that the Viterbi algorithm has made, with the routes between them. Scores are negative natural
/// logarithms of probabilities, so lower is better.
struct Lattice {
    static constexpr std::size_t no_state = -1;

    /// Consecutive items of `nodes` or `rivals`.
    struct Range {
        std::size_t first = 0;
        std::size_t end = 0;
    };
    /// How a state follows from its parent. With `gap` no route joins them, or there is no parent.
    enum class Link : std::uint8_t { gap, standstill, lawful, violation };

    /// The vehicle's position at one observation, with the best path that leads to it.
    struct State {
        std::size_t observation;
        /// The node may be a copy, so that a via-way restriction holds across observations.
        Position position;
        /// The offset to which the point projects. It lies before `position` if the vehicle is taken to stand
        /// still.
        Length observed_offset;
        bool is_lawful;
        double score;
        Link link = Link::gap;
        std::size_t parent = no_state;
        /// Where the route begins on its first node.
        Length start_offset = 0;
        /// How far the parent's score was behind the best.
        double parent_deficit = 0;
        /// What the path has paid to begin a violation that may still go on.
        double stake = 0;
        Range route;
        Range rivals;
    };

    /// A worse path that joined a state's route on the way.
    struct Rival {
        /// The state that it comes from, and its nodes since.
        std::size_t parent;
        Range route;
        /// The position in `nodes` of the first node of the state's route that the two share again.
        std::size_t merge;
        /// By how much its score was higher.
        double margin;
    };

    /// The route from the parent, without cost and labels.
    Path path_to(const State& state) const {
        return {{nodes.begin() + state.route.first, nodes.begin() + state.route.end},
                state.start_offset,
                state.position.offset};
    }

    /// Ordered by observation.
    std::vector<State> states;
    std::vector<NodeId> nodes;
    std::vector<Rival> rivals;
};

/// For each state of `chosen`, a whole path of the lattice in order: the centimetres of its route that can be
/// expected to be right. Each rival casts doubt on the roads that it does not share. `last_rivals` have not
/// merged by the end.
std::vector<double> sure_lengths(const Graph& graph, const Lattice& lattice,
                                 std::span<const std::size_t> chosen,
                                 std::span<const Lattice::Rival> last_rivals);

}  // namespace sidestep
