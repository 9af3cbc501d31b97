#include "extractor/connectivity/condensation.hpp"

#include <numeric>
#include <optional>
#include <utility>

#include "core/util/packer.hpp"

namespace sidestep {
namespace {

/// Reverses the turns with a counting sort.
Graph transpose(const Graph& graph) {
    std::vector<std::uint64_t> first_turn(graph.nodes.size() + 1);
    for (const Turn turn : graph.turns) ++first_turn[index(turn.to)];
    std::partial_sum(first_turn.begin(), first_turn.end(), first_turn.begin());
    std::vector<Turn> turns(graph.turns.size());
    for (std::size_t node = 0; node < graph.nodes.size(); ++node)
        for (const Turn turn : graph.turns_from(id_at<NodeId>(node)))
            turns[--first_turn[index(turn.to)]] = {id_at<NodeId>(node), turn.cost};
    Packer<ItemRange> ranges;
    for (std::size_t node = 0; node < graph.nodes.size(); ++node)
        ranges.push_back({first_turn[node], first_turn[node + 1] - first_turn[node]});
    Graph transposed = graph;
    transposed.turn_ranges = std::move(ranges).finish();
    transposed.turns = pack(turns);
    return transposed;
}

}  // namespace

Condensation::Condensation(const Graph& full, const Filter& strictest) : node_for(full.nodes.size()) {
    const StrongComponents shared{full, strictest};
    Packer<NodeAttributes> nodes;
    Packer<ItemRange> ranges;
    GrowingArray<Turn> turns;
    Packer<ComponentSize> packed_sizes;
    std::optional<std::uint32_t> component;
    LabelsId labels{};
    ComponentSize size;
    std::size_t first_turn = 0;
    const auto end_component = [&] {
        nodes.push_back({0, labels});
        ranges.push_back({first_turn, turns.size() - first_turn});
        first_turn = turns.size();
        packed_sizes.push_back(std::exchange(size, {}));
    };
    for (const NodeId node : shared.order()) {
        if (!full[node].cost.is_finite()) continue;
        if (std::exchange(component, shared.of(index(node))) != shared.of(index(node))) {
            end_component();
            labels = full[node].labels;
        }
        node_for[index(node)] = id_at<NodeId>(nodes.size());
        ++size.nodes;
        size.length += full[node].cost.length;
        for (const Turn turn : full.turns_from(node))
            if (shared.of(index(turn.to)) != component) turns.push_back(turn);
    }
    end_component();
    for (Turn& turn : turns) turn.to = node_for[index(turn.to)];
    sizes = std::move(packed_sizes).finish();
    graph.nodes = std::move(nodes).finish();
    graph.turn_ranges = std::move(ranges).finish();
    graph.turns = pack(turns);
    graph.turn_costs = full.turn_costs;
    graph.label_sets = full.label_sets;
    transposed = transpose(graph);
}

std::vector<ComponentSize> Condensation::sizes_of(const StrongComponents& components) const {
    std::vector<ComponentSize> sums(components.count());
    for (std::size_t node = 0; node < sizes.size(); ++node) {
        sums[components.of(node)].nodes += sizes[node].nodes;
        sums[components.of(node)].length += sizes[node].length;
    }
    return sums;
}

}  // namespace sidestep
