#include "contractor/contract_dataset.hpp"

#include <algorithm>

#include "contractor/contract.hpp"
#include "contractor/turn_graph.hpp"
#include "core/util/error.hpp"

namespace sidestep {
namespace {

bool has_intact_hierarchy(const Dataset& dataset) {
    try {
        dataset.verify_checksums();
        return dataset.is_contracted();
    } catch (const Error&) {
        return false;
    }
}

}  // namespace

ContractionReport contract_dataset(const DatasetWriter& writer, const Dataset& extracted,
                                   std::optional<unsigned> degree_limit, const Traffic& traffic,
                                   Progress& progress) {
    extracted.verify_graph_checksums();
    const Graph graph = traffic.applied_to(extracted.graph());
    const bool reuses_order = !traffic.segments.empty() && !degree_limit && has_intact_hierarchy(extracted);

    ContractOptions options{.degree_limit = degree_limit.value_or(default_degree_limit),
                            .progress = progress};
    if (reuses_order) {
        options.degree_limit = 0;
        options.fixed_order = extracted.hierarchy().order;
        options.fixed_core_start = extracted.hierarchy().first_core_rank();
    }
    const HierarchyData data = contract(turn_graph_of(graph), options);
    const Hierarchy hierarchy = view_of(data);

    progress.begin("Writing the hierarchy", 0);
    writer.write_hierarchy(extracted, hierarchy, traffic);
    return {graph.nodes.size(), graph.turns.size(), hierarchy.arcs.size(), hierarchy.core_size(),
            reuses_order};
}

}  // namespace sidestep
