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
    : graph_{graph},
      options_{options},
      keys_(graph.size(), never),
      histories_(is_fixed() ? 0 : graph.size()) {
    for (Vertex vertex = 0; vertex < options.fixed_order.size(); ++vertex) {
        const Rank rank = options.fixed_order[vertex];
        keys_[vertex] = rank < options.fixed_core_start ? rank : never;
    }
}

/// A vertex that is lowest only among important neighbours should wait, so a round takes from the lowest few.
std::uint64_t Priorities::highest_key_of_round() const {
    constexpr std::size_t sample_size = 1024;
    constexpr std::size_t share = 6;
    std::vector<std::uint64_t> sample;
    if (!is_fixed())
        for (std::size_t vertex = 0; vertex < keys_.size(); vertex += keys_.size() / sample_size + 1)
            sample.push_back(keys_[vertex]);
    if (sample.empty()) return never - 1;
    std::ranges::sort(sample);
    return std::min(sample[sample.size() / share], never - 1);
}

void Priorities::mark_next(std::vector<std::uint8_t>& marks) const {
    const std::uint64_t highest = highest_key_of_round();
    marks.resize(graph_.size());
    tbb::parallel_for(Vertex{0}, graph_.size(), [&](Vertex vertex) {
        const std::uint64_t key = keys_[vertex];
        marks[vertex] =
            key <= highest && is_contractible(vertex) &&
            std::ranges::all_of(graph_.arcs(vertex), [&](const Arc& arc) { return key < keys_[arc.other]; });
    });
}

void Priorities::set_score(Vertex vertex, float score) {
    History& history = histories_[vertex];
    history.is_stale = false;
    const float priority =
        score + options_.ordering.depth * static_cast<float>(history.depth) +
        options_.ordering.contracted_neighbours * static_cast<float>(history.contracted_neighbours);
    keys_[vertex] = std::uint64_t{sortable(priority)} << 32 | scrambled(graph_.node_at(vertex));
}

void Priorities::note_contracted(const std::vector<std::uint8_t>& marks) {
    if (is_fixed()) return;
    tbb::parallel_for(Vertex{0}, graph_.size(), [&](Vertex vertex) {
        History& history = histories_[vertex];
        Vertex last = vertex;
        for (const Arc& arc : graph_.arcs(vertex)) {
            if (marks[arc.other] == 0 || std::exchange(last, arc.other) == arc.other) continue;
            history.depth = std::max<std::uint16_t>(history.depth, histories_[arc.other].depth + 1);
            history.contracted_neighbours += history.contracted_neighbours < 255;
            history.is_stale = true;
            keys_[vertex] = never;
        }
    });
}

void Priorities::close_up() {
    tbb::parallel_invoke([&] { graph_.close_up(keys_); }, [&] { graph_.close_up(histories_); });
}

}  // namespace sidestep
