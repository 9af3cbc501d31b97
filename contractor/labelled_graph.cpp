#include "contractor/labelled_graph.hpp"

namespace sidestep {

void MetricGraph::add_turns_from(NodeId tail, LabelledGraph& result) const {
    const Cost whole = graph[tail].cost;
    if (!whole.is_finite()) return;
    const GridBox cell = cell_of(graph, tail);
    for (const Turn turn : graph.turns_from(tail)) {
        const Labels labels = labels_across(graph, tail, turn);
        const LabelsId last = result.arcs.empty() ? LabelsId{} : result.arcs.back().labels;
        Cost cost = whole + graph[turn.cost].cost();
        if (graph.minimises_distance)
            cost.length = second ? (*second)[tail].cost.duration + (*second)[turn.cost].duration : 0;
        result.arcs.push_back({tail, turn.to, cost,
                               labels == result.label_sets[last] ? last : result.label_sets.intern(labels),
                               cell});
    }
}

LabelledGraph turn_graph_of(const Graph& graph) {
    return turn_graph_of({graph}, 0, static_cast<std::uint32_t>(graph.nodes.size()));
}

LabelledGraph turn_graph_of(const MetricGraph& metric, std::uint32_t begin, std::uint32_t end) {
    LabelledGraph result{.node_count = static_cast<std::uint32_t>(metric.graph.nodes.size())};
    for (std::uint32_t number = begin; number < end; ++number)
        metric.add_turns_from(id_at<NodeId>(number), result);
    return result;
}

}  // namespace sidestep
