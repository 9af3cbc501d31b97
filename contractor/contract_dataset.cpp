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
        return dataset.is_contracted() && dataset.hierarchy().rounds.size() == dataset.graph().nodes.size();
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
        options.fixed_order = extracted.hierarchy().rounds;
    }
    const auto read_tile = [&](std::uint32_t begin, std::uint32_t end) {
        LabelledGraph tile = turn_graph_of(graph, begin, end);
        extracted.drop_resident_pages();
        return tile;
    };
    const auto spill_file = writer.open_spill_file();
    options.spill_file = spill_file.get();

    HierarchyWriter file{writer};
    options.record_sink = [&](std::span<const std::byte> records) { file.append_records(records); };
    const HierarchyData data =
        contract_in_tiles({static_cast<std::uint32_t>(graph.nodes.size()), read_tile}, options);
    const Hierarchy hierarchy = view_of(data);
    file.commit(extracted, hierarchy, traffic);
    return {graph.nodes.size(), graph.turns.size(), hierarchy.arc_count(), hierarchy.core_size(),
            reuses_order};
}

}  // namespace sidestep
