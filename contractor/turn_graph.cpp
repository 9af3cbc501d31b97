#include "contractor/turn_graph.hpp"

namespace sidestep {

LabelledGraph turn_graph_of(const Graph& graph) {
    LabelledGraph result{.node_count = static_cast<std::uint32_t>(graph.nodes.size())};
    std::vector<LabelsId> new_ids;
    for (const Labels& labels : graph.label_sets) new_ids.push_back(result.label_sets.intern(labels));

    result.arcs.reserve(graph.turns.size());
    for (std::uint32_t number = 0; number < result.node_count; ++number) {
        const auto tail = id_at<NodeId>(number);
        const Node node = graph[tail];
        if (!node.cost.is_finite()) continue;
        for (const Turn turn : graph.turns_from(tail)) {
            const Labels labels = labels_across(graph, tail, turn);
            const LabelsId id =
                labels == graph[node.labels] ? new_ids[index(node.labels)] : result.label_sets.intern(labels);
            result.arcs.push_back({tail, turn.to, node.cost + graph[turn.cost].cost(), id});
        }
    }
    return result;
}

}  // namespace sidestep
