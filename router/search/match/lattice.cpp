#include "router/search/match/lattice.hpp"

#include <algorithm>
#include <cmath>

namespace sidestep {
namespace {

/// The probability that a rival is the true path. A margin counts for less over a long way, because GPS
/// errors persist, and drivers do not know the best route to the metre.
double chance_of_rival(double margin, double centimetres) {
    constexpr double centimetres_per_degree_of_doubt = 200'00;
    return 1 / (1 + std::exp(margin / (1 + centimetres / centimetres_per_degree_of_doubt)));
}

/// A node of the chosen path.
struct ChosenPart {
    std::size_t step;
    NodeId node;
    Length length;
    double sureness = 1;
};

/// The sorted nodes of a rival since it left the chosen path, and the first step that it does not share.
std::pair<std::vector<NodeId>, std::size_t> branch_of(const Graph& graph, const Lattice& lattice,
                                                      const Lattice::Rival& rival,
                                                      std::span<const std::size_t> chosen) {
    // Rivals that keep coming from one far branch would take quadratic time.
    constexpr std::size_t max_states = 500;
    std::vector<NodeId> nodes;
    const auto add = [&](Lattice::Range route) {
        for (std::size_t at = route.first; at < route.end; ++at)
            nodes.push_back(graph.original(lattice.nodes[at]));
    };
    add(rival.route);
    std::size_t state = rival.parent;
    for (std::size_t count = 0;
         count < max_states && state != Lattice::no_state && !std::ranges::binary_search(chosen, state);
         ++count) {
        add(lattice.states[state].route);
        state = lattice.states[state].parent;
    }
    std::ranges::sort(nodes);
    return {std::move(nodes),
            state == Lattice::no_state ? 0 : std::ranges::upper_bound(chosen, state) - chosen.begin()};
}

}  // namespace

std::vector<double> sure_lengths(const Graph& graph, const Lattice& lattice,
                                 std::span<const std::size_t> chosen,
                                 std::span<const Lattice::Rival> last_rivals) {
    std::vector<ChosenPart> parts;
    std::vector<ChosenPart*> unshared;
    const auto doubt = [&](const Lattice::Rival& rival, std::size_t end) {
        const auto branch = branch_of(graph, lattice, rival, chosen);
        unshared.clear();
        double length = 0;
        for (; end > 0 && parts[end - 1].step >= branch.second; --end) {
            if (std::ranges::binary_search(branch.first, parts[end - 1].node)) continue;
            unshared.push_back(&parts[end - 1]);
            length += parts[end - 1].length;
        }
        const double chance = chance_of_rival(rival.margin, length);
        for (ChosenPart* part : unshared) part->sureness *= 1 - chance;
    };
    for (std::size_t step = 0; step < chosen.size(); ++step) {
        const Lattice::State& state = lattice.states[chosen[step]];
        const std::size_t first = parts.size();
        for (std::size_t at = state.route.first; at < state.route.end; ++at) {
            const NodeId node = lattice.nodes[at];
            const Length to =
                at + 1 == state.route.end ? state.position.offset : graph.nodes[index(node)].length;
            parts.push_back(
                {step, graph.original(node), to - (at == state.route.first ? state.start_offset : 0)});
        }
        for (std::size_t at = state.rivals.first; at < state.rivals.end; ++at)
            doubt(lattice.rivals[at], first + lattice.rivals[at].merge - state.route.first);
    }
    for (const Lattice::Rival& rival : last_rivals) doubt(rival, parts.size());

    std::vector<double> lengths(chosen.size());
    for (const ChosenPart& part : parts) lengths[part.step] += part.sureness * part.length;
    return lengths;
}

}  // namespace sidestep
