#include "router/search/contracted_core.hpp"

#include "contractor/contract.hpp"

namespace sidestep {

ContractedCore::ContractedCore(const Hierarchy& base, const Filter& filter, const Deadline& deadline) {
    const Rank first = base.first_core_rank();
    LabelledGraph core{.node_count = base.core_size()};
    for (Rank rank = first; rank < base.node_count(); ++rank)
        for_best_arcs(base, filter, rank, Direction::forward, [&](ArcNumber arc) {
            core.arcs.push_back({id_at<NodeId>(rank - first), id_at<NodeId>(base.arcs[arc].other - first),
                                 base.cost_of(arc), LabelsId{}});
        });
    data_ = contract(std::move(core), {.degree_limit = 0, .deadline = deadline});
    HierarchyData::each([](const char*, auto& array) { array.shrink_to_fit(); }, data_);
    view_ = view_of(data_);
}

std::size_t ContractedCore::bytes() const {
    std::size_t total = sizeof *this;
    Hierarchy::each([&](const char*, const auto& array) { total += array.size_bytes(); }, view_);
    return total;
}

}  // namespace sidestep
