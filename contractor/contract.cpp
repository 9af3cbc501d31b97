#include "contractor/contract.hpp"

#include <algorithm>
#include <cmath>

#include "base/util/trim_heap.hpp"
#include "contractor/cells.hpp"
#include "contractor/contraction.hpp"
#include "dataset/hierarchy/core_order.hpp"

namespace sidestep {
namespace {

constexpr std::uint64_t progress_units = 1000;
/// The share of the time that the cells take on a typical map.
constexpr double share_of_cells = 0.7;
constexpr std::uint64_t min_arcs_to_trim = 100'000;

/// The outcome of the second phase, on the nodes that the cells left: the contracted nodes, and the core.
struct ContractedTop {
    FinishedNodes finished;
    FinishedNodes core;
    LabelTable labels;
};

void report_share(const ContractOptions& options, double share) {
    options.progress.reach(static_cast<std::uint64_t>(progress_units * share));
}

ContractedTop contract_top(CellRemainder remainder, const ContractOptions& options,
                           HierarchyBuilder& builder) {
    Contraction contraction{std::move(remainder.overlay), options, builder, remainder.next_round};
    const RemainingGraph& graph = contraction.graph();
    const double start_size = graph.size();
    ContractedTop top;
    while (!contraction.has_reached_degree(options.degree_limit) && graph.size() > options.min_core_size &&
           contraction.contract_round(top.finished)) {
        // Each round reallocates the graph, and leaves holes in the heap.
        if (graph.arc_count() > min_arcs_to_trim) trim_heap();
        // Each halving of the graph takes about equally long, and a typical core is some six halvings away.
        const double halvings = std::log2(start_size / std::max<double>(graph.size(), 1));
        report_share(options, std::lerp(share_of_cells, 0.99, std::min(halvings / 6, 1.0)));
        if (options.after_round) options.after_round({graph.size(), graph.arc_count()});
    }
    std::vector<Removal> core(graph.size());
    for (Vertex vertex = 0; vertex < graph.size(); ++vertex) core[vertex].vertex = vertex;
    top.core.append(graph, core);
    top.labels = std::move(contraction.labels());
    return top;
}

HierarchyData contract_and_pack(const GraphSource& source, const ContractOptions& options) {
    options.progress.begin("Contracting", progress_units);
    HierarchyBuilder builder{source.node_count, options.spill_file};
    const auto report = [&](double share) { report_share(options, share * share_of_cells); };
    ContractedTop top = contract_top(contract_cells(source, options, builder, report), options, builder);
    report_share(options, 1);
    if (source.node_count > options.cell_size) trim_heap();

    options.progress.begin("Writing the hierarchy", 0);
    builder.sort(top.finished);
    return std::move(builder).finish(top.finished, top.core, top.labels, options.record_sink);
}

}  // namespace

HierarchyData contract_in_cells(const GraphSource& source, const ContractOptions& options) {
    HierarchyData hierarchy = contract_and_pack(source, options);
    if (source.node_count > options.cell_size) trim_heap();
    hierarchy.core_order = core_order_of(view_of(hierarchy));
    return hierarchy;
}

HierarchyData contract(LabelledGraph graph, const ContractOptions& options) {
    std::ranges::stable_sort(graph.arcs, {}, &LabelledArc::tail);
    const auto first_arc = [&](std::uint32_t node) {
        return std::ranges::lower_bound(graph.arcs, id_at<NodeId>(node), {}, &LabelledArc::tail);
    };
    const auto read = [&](std::uint32_t begin, std::uint32_t end) {
        return LabelledGraph{graph.node_count, {first_arc(begin), first_arc(end)}, graph.label_sets};
    };
    return contract_in_cells({graph.node_count, read}, options);
}

}  // namespace sidestep
