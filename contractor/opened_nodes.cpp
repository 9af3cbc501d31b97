#include "contractor/opened_nodes.hpp"

#include <tbb/parallel_sort.h>

#include <algorithm>

#include "base/util/in_order.hpp"
#include "dataset/hierarchy/hop.hpp"

namespace sidestep {

OpenedNodes::OpenedNodes(const Hierarchy& below, const MetricGraph& metric, const ChangedNodes& changed,
                         const Deadline& deadline)
    : below_{below}, metric_{metric}, is_opened_(below.node_count()), vertices_{below.node_count()} {
    open(changed, deadline);
    tbb::parallel_sort(nodes_);
    ranks_.reserve(nodes_.size());
    for (const NodeId node : nodes_) {
        vertices_.push_back(index(node));
        ranks_.push_back(below.rank_of(node));
    }
    run_in_order(size(), [&](std::size_t begin, std::size_t end) -> Commit {
        deadline.check();
        std::vector<KeptShortcut> found;
        for (std::size_t vertex = begin; vertex < end; ++vertex) keep_shortcuts_at(vertex, found);
        return [&, part = std::move(found)] { kept_.insert(kept_.end(), part.begin(), part.end()); };
    });
    std::ranges::stable_sort(kept_, {}, &KeptShortcut::tail);
}

/// Opens both ends of each changed turn, each node whose extent holds a raised node, and all that lies above
/// those.
void OpenedNodes::open(const ChangedNodes& changed, const Deadline& deadline) {
    const Graph& graph = metric_.graph;
    std::vector<Rank> waiting;
    const auto open_rank = [&](Rank rank) {
        if (!is_opened_[rank]) waiting.push_back(rank);
        is_opened_[rank] = true;
    };
    const auto open_node = [&](NodeId node) { open_rank(below_.rank_of(node)); };
    for (const NodeId node : changed.all) {
        open_node(node);
        for (const Turn turn : graph.turns_from(node)) open_node(turn.to);
    }
    std::vector<GridBox> cells;
    for (const NodeId node : changed.raised)
        if (const GridBox cell = cell_of(graph, node); cells.empty() || cells.back() != cell)
            cells.push_back(cell);
    below_.for_nodes_over(cells, open_node);
    if (!below_.has_extents())
        for (Rank rank = 0; rank < below_.node_count(); ++rank) open_rank(rank);

    while (!waiting.empty()) {
        if (nodes_.size() % 65'536 == 0) deadline.check();
        const Rank rank = waiting.back();
        waiting.pop_back();
        const NodeRecord record = below_.record_at(rank);
        nodes_.push_back(record.node());
        if (rank >= below_.first_core_rank()) continue;
        for (NodeRecord::Cursor at{record, 0}, end{record, record.arc_count()}; at != end; ++at)
            open_rank((*at).other);
    }
}

void OpenedNodes::keep_shortcuts_at(std::uint32_t vertex, std::vector<KeptShortcut>& kept) const {
    const Rank rank = ranks_[vertex];
    const NodeRecord record = below_.record_at(rank);
    // An arc of the core is stored at both ends.
    const std::uint32_t count =
        rank >= below_.first_core_rank() ? record.leaving_count() : record.arc_count();
    for (std::uint32_t number = 0; number < count; ++number) {
        const NodeRecord::Expansion expansion = record.expansion(number);
        const std::byte* middle = record.data() - expansion.middle();
        const Arc arc = record.arc(number);
        if (expansion.middle() == 0 || !is_opened_[arc.other] ||
            vertices_.has(index(NodeRecord::node_in(middle))))
            continue;
        Hop hop{nodes_[vertex], below_.node_at(arc.other), record.data(), number};
        if (number >= record.leaving_count()) std::swap(hop.tail, hop.head);
        kept.push_back({vertices_.find(index(hop.tail)), vertices_.find(index(hop.head)), record.cost(number),
                        arc.labels, expansion.children(), box_of(metric_.graph, hop), middle});
    }
}

LabelledGraph OpenedNodes::arcs_from(std::uint32_t begin, std::uint32_t end) const {
    LabelledGraph part{.node_count = size()};
    for (std::uint32_t vertex = begin; vertex < end; ++vertex) metric_.add_turns_from(nodes_[vertex], part);
    std::erase_if(part.arcs, [&](const LabelledArc& arc) { return !vertices_.has(index(arc.head)); });
    for (LabelledArc& arc : part.arcs)
        for (NodeId* node : {&arc.tail, &arc.head}) *node = id_at<NodeId>(vertices_.find(index(*node)));

    for (auto arc = std::ranges::lower_bound(kept_, begin, {}, &KeptShortcut::tail);
         arc != kept_.end() && arc->tail < end; ++arc)
        part.arcs.push_back({id_at<NodeId>(arc->tail), id_at<NodeId>(arc->head), arc->cost,
                             part.label_sets.intern(below_.label_sets[index(arc->labels)]), arc->box,
                             id_at<NodeId>(size() + (arc - kept_.begin())), arc->children});
    return part;
}

}  // namespace sidestep
