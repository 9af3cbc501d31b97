#include "contractor/hierarchy_builder.hpp"

#include <tbb/parallel_for.h>
#include <tbb/parallel_invoke.h>

#include <algorithm>

namespace sidestep {

HierarchyBuilder::HierarchyBuilder(const RemainingGraph& graph) : graph_{graph} {
    // Reserve generously: untouched pages cost no memory, while reallocating would hold two copies.
    const std::uint64_t arc_capacity = 5 * graph.arc_count();
    data_.arcs.reserve(arc_capacity);
    data_.children.reserve(arc_capacity);
    data_.secondary_weights.reserve(arc_capacity);
    data_.node_at_rank.reserve(graph.size());
    data_.ranges.reserve(std::size_t{graph.size()} + 1);
}

void HierarchyBuilder::append(std::span<const Removal> removals) {
    const Rank first_rank = next_rank();
    ArcNumber end = data_.arcs.size();
    for (const Removal& removal : removals) {
        data_.node_at_rank.push_back(graph_.node_at(removal.vertex));
        data_.ranges.push_back({end, graph_.leaving(removal.vertex).size()});
        end += graph_.arcs(removal.vertex).size();
    }
    tbb::parallel_invoke([&] { data_.arcs.resize(end); }, [&] { data_.children.resize(end); },
                         [&] { data_.secondary_weights.resize(end); });

    tbb::parallel_for(std::size_t{0}, removals.size(), [&](std::size_t position) {
        const Vertex vertex = removals[position].vertex;
        ArcNumber number = data_.ranges[first_rank + position].first;
        const ArcOrigin* origin = graph_.origins(vertex).data();
        for (const Arc& arc : graph_.arcs(vertex)) {
            // The other end has no rank yet. `finish` replaces this node id with it.
            data_.arcs[number] = {static_cast<Rank>(graph_.node_at(arc.other)), arc.weight, arc.labels};
            data_.children[number] = origin->children;
            data_.secondary_weights[number++] = origin++->secondary;
        }
    });
}

HierarchyData HierarchyBuilder::finish(const LabelTable& labels) && {
    data_.core_start = {next_rank()};
    std::vector<Removal> core(graph_.size());
    for (Vertex vertex = 0; vertex < graph_.size(); ++vertex) core[vertex].vertex = vertex;
    append(core);
    data_.ranges.push_back({data_.arcs.size(), 0});

    data_.ranks.resize(next_rank());
    tbb::parallel_for(Rank{0}, next_rank(),
                      [&](Rank rank) { data_.ranks[index(data_.node_at_rank[rank])] = rank; });
    tbb::parallel_for(std::size_t{0}, data_.arcs.size(),
                      [&](std::size_t arc) { data_.arcs[arc].other = data_.ranks[data_.arcs[arc].other]; });
    keep_used_labels(labels);
    return std::move(data_);
}

/// Renumbers the used label sets from the top of the hierarchy down. That makes the ids independent of thread
/// timing, and keeps the sets that every search reads together in memory.
void HierarchyBuilder::keep_used_labels(const LabelTable& labels) {
    std::vector<LabelsId> new_ids(labels.values().size(), none<LabelsId>);
    new_ids[0] = LabelsId{};
    data_.label_sets = {Labels{}};
    for (auto arc = data_.arcs.rbegin(); arc != data_.arcs.rend(); ++arc) {
        LabelsId& id = new_ids[index(arc->labels)];
        if (id == none<LabelsId>) {
            id = id_at<LabelsId>(data_.label_sets.size());
            data_.label_sets.push_back(labels[arc->labels]);
        }
        arc->labels = id;
    }
}

}  // namespace sidestep
