#include "contractor/priorities.hpp"

#include <tbb/parallel_for.h>
#include <tbb/parallel_invoke.h>

#include <algorithm>
#include <bit>
#include <utility>

namespace sidestep {
namespace {

/// A number that sorts as `value` does.
std::uint32_t sortable(float value) {
    const auto bits = std::bit_cast<std::uint32_t>(value);
    return bits >> 31 != 0 ? ~bits : bits | 1U << 31;
}

/// Breaks ties in no pattern, since ties along a chain in the order of ids would free one node a round.
constexpr std::uint32_t scrambled(NodeId node) {
    std::uint32_t bits = static_cast<std::uint32_t>(node) * 0x9E37'79B1U;
    bits = (bits ^ bits >> 15) * 0x85EB'CA6BU;
    return bits ^ bits >> 13;
}

}  // namespace

Priorities::Priorities(const RemainingGraph& graph, const ContractOptions& options)
    : graph_{graph}, options_{options}, keys_(graph.size()), histories_(is_fixed() ? 0 : graph.size()) {
    for (Vertex vertex = 0; vertex < options.fixed_ranks.size(); ++vertex) {
        const Rank rank = options.fixed_ranks[vertex];
        keys_[vertex] = rank < options.fixed_core_start ? rank : never;
    }
}

bool Priorities::is_next(Vertex vertex) const {
    const std::uint64_t key = keys_[vertex];
    const auto arcs = graph_.arcs(vertex);
    return key != never && arcs.size() < Halves::plain &&
           std::ranges::all_of(arcs, [&](const Arc& arc) { return key < keys_[arc.other]; });
}

void Priorities::set_score(Vertex vertex, float score) {
    History& history = histories_[vertex];
    history.score = score;
    const float priority =
        score + options_.ordering.depth * static_cast<float>(history.depth) +
        options_.ordering.contracted_neighbours * static_cast<float>(history.contracted_neighbours);
    keys_[vertex] = std::uint64_t{sortable(priority)} << 32 | scrambled(graph_.node_at(vertex));
}

void Priorities::note_contracted(std::span<const Removal> removals) {
    if (is_fixed()) return;
    std::vector<std::uint8_t> is_removed(graph_.size());
    for (const Removal& removal : removals) is_removed[removal.vertex] = 1;

    tbb::parallel_for(Vertex{0}, graph_.size(), [&](Vertex vertex) {
        if (is_removed[vertex] != 0) return;
        History& history = histories_[vertex];
        Vertex last = vertex;
        for (const Arc& arc : graph_.arcs(vertex)) {
            if (is_removed[arc.other] == 0 || std::exchange(last, arc.other) == arc.other) continue;
            history.depth = std::max<std::uint16_t>(history.depth, histories_[arc.other].depth + 1);
            ++history.contracted_neighbours;
        }
        if (last != vertex) set_score(vertex, history.score);
    });
}

void Priorities::close_up() {
    tbb::parallel_invoke([&] { graph_.close_up(keys_); }, [&] { graph_.close_up(histories_); });
}

}  // namespace sidestep
