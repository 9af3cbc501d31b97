#include "contractor/cells.hpp"

#include <algorithm>
#include <memory>

#include "base/util/in_order.hpp"
#include "base/util/run_apart.hpp"
#include "contractor/contraction.hpp"

namespace sidestep {
namespace {

/// A cell's contraction stops at this mean out-degree, or when too few vertices remain for each pinned one.
/// Going further would contract nodes that are more important than the pinned ones.
constexpr unsigned cell_degree_limit = 5;
constexpr std::size_t min_vertices_per_pin = 3;

/// A half-open range of node ids.
struct Cell {
    bool contains(NodeId node) const { return begin <= index(node) && index(node) < end; }

    std::uint32_t begin;
    std::uint32_t end;
};

/// The outcome of contracting a cell. The ends of the remaining arcs are node ids.
struct ContractedCell {
    FinishedNodes finished;
    CellRemainder remainder;
};

/// Runs `job(cell)` for the cells in parallel, and the commits that the jobs return in cell order.
void for_each_cell(std::uint32_t node_count, const ContractOptions& options,
                   const std::function<Commit(Cell)>& job) {
    Cell cell{0, 0};
    run_in_order([&]() -> OrderedJob {
        if (cell.end == node_count) return {};
        options.deadline.check();
        cell = {cell.end, cell.end + std::min(options.cell_size, node_count - cell.end)};
        return [&job, cell] {
            Commit commit;
            run_apart([&] { commit = job(cell); });
            return commit;
        };
    });
}

std::vector<NodeId> heads_outside(const LabelledGraph& graph, Cell cell) {
    std::vector<NodeId> heads;
    for (const LabelledArc& arc : graph.arcs)
        if (!cell.contains(arc.head)) heads.push_back(arc.head);
    std::ranges::sort(heads);
    heads.erase(std::unique(heads.begin(), heads.end()), heads.end());
    return heads;
}

std::vector<bool> find_pinned_nodes(const GraphSource& source, const ContractOptions& options) {
    std::vector<bool> is_pinned(source.node_count);
    for_each_cell(source.node_count, options, [&](Cell cell) -> Commit {
        return [&is_pinned, heads = heads_outside(source.read(cell.begin, cell.end), cell)] {
            for (const NodeId head : heads) is_pinned[index(head)] = true;
        };
    });
    return is_pinned;
}

Vertex vertex_among(std::span<const NodeId> nodes, NodeId node) {
    return static_cast<Vertex>(std::ranges::lower_bound(nodes, node) - nodes.begin());
}

/// A cell's nodes and arcs, with the heads of the arcs that leave it.
Overlay read_overlay(const GraphSource& source, Cell cell, const std::vector<bool>& is_pinned) {
    LabelledGraph graph = source.read(cell.begin, cell.end);
    Overlay overlay{.nodes = heads_outside(graph, cell), .labels = std::move(graph.label_sets)};
    const Vertex first = vertex_among(overlay.nodes, id_at<NodeId>(cell.begin));
    overlay.nodes.insert(overlay.nodes.begin() + first, cell.end - cell.begin, NodeId{});
    for (std::uint32_t node = cell.begin; node < cell.end; ++node)
        overlay.nodes[first + node - cell.begin] = id_at<NodeId>(node);
    for (const NodeId node : overlay.nodes) overlay.states.push_back({.is_pinned = is_pinned[index(node)]});

    const auto vertex_of = [&](NodeId node) {
        return cell.contains(node) ? first + static_cast<Vertex>(node) - cell.begin
                                   : vertex_among(overlay.nodes, node);
    };
    for (const auto& [tail, head, cost, labels, box, middle, children] : graph.arcs)
        if (tail != head && cost.is_finite())
            overlay.arcs.push_back(
                {vertex_of(tail),
                 vertex_of(head),
                 cost.weight,
                 labels,
                 {middle, children, {cost.duration, cost.length}, middle == none<NodeId> ? 1U : 2U, box}});
    return overlay;
}

ContractedCell contract_cell(Overlay overlay, Cell cell, const ContractOptions& options, NodeSink& sink) {
    const std::size_t pins = std::ranges::count(overlay.states, true, &VertexState::is_pinned);
    Contraction contraction{std::move(overlay), options, sink, 0};
    const RemainingGraph& graph = contraction.graph();
    const auto has_gone_far_enough = [&] {
        // A fixed order needs no such limits: vertices that come after a pinned neighbour wait for it.
        return contraction.has_reached_degree(options.degree_limit) ||
               (!options.has_fixed_order() && (contraction.has_reached_degree(cell_degree_limit) ||
                                               graph.size() < min_vertices_per_pin * pins));
    };
    ContractedCell result;
    while (!has_gone_far_enough() && contraction.contract_round(result.finished)) {
    }
    sink.sort(result.finished);

    Overlay& rest = result.remainder.overlay;
    for (Vertex vertex = 0; vertex < graph.size(); ++vertex) {
        const NodeId node = graph.node_at(vertex);
        if (!cell.contains(node)) continue;
        rest.nodes.push_back(node);
        rest.states.push_back({contraction.depth_of(vertex)});
        const ArcOrigin* origin = graph.origins(vertex).data();
        for (const Arc& arc : graph.leaving(vertex))
            rest.arcs.push_back({static_cast<Vertex>(node), static_cast<Vertex>(graph.node_at(arc.other)),
                                 arc.weight, arc.labels, *origin++});
    }
    rest.labels = std::move(contraction.labels());
    result.remainder.next_round = contraction.next_round();
    return result;
}

void add_remainder(const CellRemainder& part, CellRemainder& whole) {
    const Overlay& from = part.overlay;
    Overlay& to = whole.overlay;
    to.nodes.insert(to.nodes.end(), from.nodes.begin(), from.nodes.end());
    to.states.insert(to.states.end(), from.states.begin(), from.states.end());
    for (const OverlayArc& arc : from.arcs)
        to.arcs.emplace_back(arc).labels = to.labels.intern(from.labels[arc.labels]);
    whole.next_round = std::max(whole.next_round, part.next_round);
}

}  // namespace

CellRemainder contract_cells(const GraphSource& source, const ContractOptions& options, NodeSink& sink,
                             const std::function<void(double)>& report) {
    if (source.node_count <= options.cell_size)
        return {read_overlay(source, {0, source.node_count}, std::vector<bool>(source.node_count))};

    const std::vector<bool> is_pinned = find_pinned_nodes(source, options);
    CellRemainder remainder;
    for_each_cell(source.node_count, options, [&](Cell cell) -> Commit {
        const auto result = std::make_shared<ContractedCell>(
            contract_cell(read_overlay(source, cell, is_pinned), cell, options, sink));
        return [&, result, cell] {
            sink.add_cell(result->finished, result->remainder.overlay.labels);
            add_remainder(result->remainder, remainder);
            report(static_cast<double>(cell.end) / source.node_count);
        };
    });
    for (OverlayArc& arc : remainder.overlay.arcs)
        for (Vertex* end : {&arc.tail, &arc.head})
            *end = vertex_among(remainder.overlay.nodes, id_at<NodeId>(*end));
    return remainder;
}

}  // namespace sidestep
