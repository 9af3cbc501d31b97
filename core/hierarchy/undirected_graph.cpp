#include "core/hierarchy/undirected_graph.hpp"

#include <utility>

namespace sidestep {

UndirectedGraph UndirectedGraph::of_core(const Hierarchy& hierarchy) {
    const Rank first_core = hierarchy.first_core_rank();
    return {hierarchy.core_size(), [&](const auto& visit) {
                for (Rank tail = first_core; tail < hierarchy.node_count(); ++tail)
                    for (const Arc& arc : hierarchy.core_arcs_at(tail, Direction::forward))
                        visit(tail - first_core, arc.other - first_core);
            }};
}

void UndirectedGraph::drop_repeats() {
    std::vector<std::uint32_t> last_seen_from(size(), size());
    std::size_t kept = 0;
    for (std::uint32_t vertex = 0; vertex < size(); ++vertex) {
        last_seen_from[vertex] = vertex;
        for (std::size_t at = std::exchange(first_[vertex], kept); at < first_[vertex + 1]; ++at)
            if (std::exchange(last_seen_from[neighbours_[at]], vertex) != vertex)
                neighbours_[kept++] = neighbours_[at];
    }
    first_.back() = kept;
    neighbours_.resize(kept);
}

}  // namespace sidestep
