#include "contractor/priorities.hpp"

#include <tbb/parallel_for.h>
#include <tbb/parallel_invoke.h>

#include <algorithm>
#include <bit>
#include <utility>

namespace sidestep {
namespace {

/// Maps a float to an integer with the same order.
std::uint32_t ordered_bits(float value) {
    const auto bits = std::bit_cast<std::uint32_t>(value);
    return bits >> 31 != 0 ? ~bits : bits | 1U << 31;
}

/// A bijective hash of the id. With ties broken by the id itself, a chain would lose only one node a round.
constexpr std::uint32_t tie_breaker(NodeId node) {
    std::uint32_t bits = static_cast<std::uint32_t>(node) * 0x9E37'79B1U;
    bits = (bits ^ bits >> 15) * 0x85EB'CA6BU;
    return bits ^ bits >> 13;
}

}  // namespace

/// In a fixed order a pinned vertex keeps its key, so that its neighbours of later rounds wait for it.
Priorities::Priorities(const RemainingGraph& graph, std::span<const VertexState> states,
                       const ContractOptions& options)
    : graph_{graph}, options_{options}, keys_(graph.size(), infinite_key) {
    states_.reserve(states.size());
    for (const VertexState state : states) states_.push_back({state});
    if (!is_fixed()) return;
    for (Vertex vertex = 0; vertex < graph.size(); ++vertex) {
        const NodeId node = graph.node_at(vertex);
        if (!options.fixed_ranks.empty()) {
            if (const Rank rank = options.fixed_ranks[index(node)]; rank < options.first_core_rank)
                keys_[vertex] = rank;
        } else if (const Round round = options.fixed_order[index(node)]; round != core_round) {
            keys_[vertex] = std::uint64_t{round} << 32 | tie_breaker(node);
        }
    }
}

/// Limits a round to the lowest sixth of the keys, estimated from a sample, so that a local minimum among
/// important vertices is not contracted early.
std::uint64_t Priorities::max_key_of_round() const {
    constexpr std::size_t sample_size = 1024;
    constexpr std::size_t share = 6;
    std::vector<std::uint64_t> sample;
    if (!is_fixed())
        for (std::size_t vertex = 0; vertex < keys_.size(); vertex += keys_.size() / sample_size + 1)
            if (!states_[vertex].is_pinned) sample.push_back(keys_[vertex]);
    if (sample.empty()) return infinite_key - 1;
    std::ranges::sort(sample);
    return std::min(sample[sample.size() / share], infinite_key - 1);
}

void Priorities::mark_independent_set(std::vector<std::uint8_t>& marks) const {
    const std::uint64_t max_key = max_key_of_round();
    marks.resize(graph_.size());
    tbb::parallel_for(Vertex{0}, graph_.size(), [&](Vertex vertex) {
        const std::uint64_t key = keys_[vertex];
        marks[vertex] =
            key <= max_key && is_contractible(vertex) &&
            std::ranges::all_of(graph_.arcs(vertex), [&](const Arc& arc) { return key < keys_[arc.other]; });
    });
}

void Priorities::set_score(Vertex vertex, float score) {
    NodeState& state = states_[vertex];
    state.is_stale = false;
    const float priority =
        score + options_.ordering.depth * static_cast<float>(state.depth) +
        options_.ordering.contracted_neighbours * static_cast<float>(state.contracted_neighbours);
    keys_[vertex] = std::uint64_t{ordered_bits(priority)} << 32 | tie_breaker(graph_.node_at(vertex));
}

void Priorities::note_contracted(const std::vector<std::uint8_t>& marks) {
    if (is_fixed()) return;
    tbb::parallel_for(Vertex{0}, graph_.size(), [&](Vertex vertex) {
        NodeState& state = states_[vertex];
        Vertex last = vertex;
        for (const Arc& arc : graph_.arcs(vertex)) {
            if (marks[arc.other] == 0 || std::exchange(last, arc.other) == arc.other) continue;
            state.depth = std::max<std::uint16_t>(state.depth, states_[arc.other].depth + 1);
            state.contracted_neighbours += state.contracted_neighbours < 255;
            state.is_stale = true;
            keys_[vertex] = infinite_key;
        }
    });
}

void Priorities::compact() {
    tbb::parallel_invoke([&] { graph_.compact(keys_); }, [&] { graph_.compact(states_); });
}

}  // namespace sidestep
