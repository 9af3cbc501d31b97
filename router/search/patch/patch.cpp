#include "router/search/patch/patch.hpp"

#include <tbb/parallel_for.h>

#include <algorithm>
#include <limits>

#include "base/util/error.hpp"
#include "contractor/contract.hpp"

namespace sidestep {

/// Calls `visit(Rank head, Cost)` for each arc that leaves a node of the flat graph.
void Patch::for_input_arcs(Rank base_rank, const auto& visit) const {
    if (!opened_->has(base_rank))
        return for_best_arcs(base_, filter_, base_rank, Direction::forward,
                             [&](const ListedArc& arc) { visit(arc.other, arc.cost()); });
    for (const OpenedGraph::Link& link : opened_->links_at(base_rank, Direction::forward))
        visit(link.other, link.cost);
}

Patch::Patch(const Hierarchy& base, const Graph& graph, const Filter& filter,
             std::shared_ptr<const OpenedGraph> opened, const Deadline& deadline)
    : base_{base}, filter_{filter}, opened_{std::move(opened)} {
    for (std::size_t number = 0; number < opened_->size(); ++number)
        if (opened_->rank_at(number) < base.first_core_rank())
            base_ranks_.push_back(opened_->rank_at(number));
    std::ranges::sort(base_ranks_);
    for (const Rank rank : base_ranks_)
        opened_records_[reinterpret_cast<std::uintptr_t>(base.record_at(rank).data())] = true;
    for (Rank rank = base.first_core_rank(); rank < base.node_count(); ++rank) base_ranks_.push_back(rank);
    if (base_ranks_.size() >= std::numeric_limits<Rank>::max() - base.node_count())
        throw Error{"the map has too many roads for a patch"};
    for (Rank vertex = 0; vertex < base_ranks_.size(); ++vertex) ranks_[base_ranks_[vertex]] = vertex;

    LabelledGraph input{.node_count = static_cast<std::uint32_t>(base_ranks_.size())};
    for (Rank vertex = 0; vertex < base_ranks_.size(); ++vertex)
        for_input_arcs(base_ranks_[vertex], [&](Rank head, Cost cost) {
            input.arcs.push_back({id_at<NodeId>(vertex), id_at<NodeId>(ranks_.at(head)), cost});
        });
    // The patch gets extents of its own, so that it can be opened in turn.
    tbb::parallel_for(tbb::blocked_range<std::size_t>{0, input.arcs.size(), 256}, [&](const auto& range) {
        deadline.check();
        std::vector<Hop> hops;
        for (LabelledArc& arc : std::span{input.arcs}.subspan(range.begin(), range.size())) {
            hops.clear();
            append_hops(arc.tail, arc.head, hops);
            arc.box = box_of(graph, hops.front());
        }
    });

    const std::vector<Round> rounds = inherited_rounds();
    data_ = contract(std::move(input),
                     {.degree_limit = 0, .fixed_order = rounds, .cell_size = ~0U, .deadline = deadline});
    hierarchy_ = view_of(data_);
    for (const Rank rank : base_ranks_) ranks_[rank] = data_.ranks[ranks_.at(rank)];
    if (hierarchy_.core_size() > 0)
        core_ = std::make_unique<CustomisedCore>(hierarchy_, std::make_shared<CoreTopology>(hierarchy_),
                                                 Filter{}, deadline);
}

/// An order for the vertices in which each comes after its lower neighbours in the base, and the core stays.
/// Keeping the base's order saves the scoring of nodes, which is most of a contraction.
std::vector<Round> Patch::inherited_rounds() const {
    std::vector<Round> rounds(base_ranks_.size());
    for (std::size_t vertex = 0; vertex < rounds.size(); ++vertex) {
        if (base_ranks_[vertex] >= base_.first_core_rank()) {
            rounds[vertex] = core_round;
            continue;
        }
        const auto next = static_cast<Round>(std::min(rounds[vertex] + 1, core_round - 1));
        for (const Direction direction : {Direction::forward, Direction::backward})
            for_best_arcs(base_, filter_, base_ranks_[vertex], direction, [&](const Arc& arc) {
                Round& above = rounds[ranks_.at(arc.other)];
                above = std::max(above, next);
            });
    }
    return rounds;
}

void Patch::append_hops(NodeId tail, NodeId head, std::vector<Hop>& hops) const {
    const PatchedHierarchy unpatched{base_};
    const Rank from = base_rank_of(tail);
    const Rank to = base_rank_of(head);
    if (opened_->has(from))
        OpenedGraph::append_hops(unpatched, from, opened_->link_between(from, to), hops);
    else
        unpatched.append_hops(filter_, from, to, hops);
}

std::size_t Patch::bytes() const {
    std::size_t bytes = opened_->bytes() + std::span{base_ranks_}.size_bytes() + ranks_.bytes() +
                        opened_records_.bytes() + (core_ ? core_->bytes() + core_->topology().bytes() : 0);
    Hierarchy::each([&](const char*, auto array) { bytes += array.size_bytes(); }, hierarchy_);
    return bytes;
}

void PatchedHierarchy::append_hops(Rank tail, Rank head, Rank stored_at, std::uint32_t number,
                                   std::vector<Hop>& hops) const {
    const Hierarchy& layer = layer_of(stored_at);
    const Hop hop = Hop::of(layer, rank_in_layer(stored_at), number, layer.node_at(rank_in_layer(tail)),
                            layer.node_at(rank_in_layer(head)));
    if (!is_in_patch(stored_at)) return hops.push_back(hop);
    hop.for_original_arcs([&](NodeId from, NodeId to) { patch_->append_hops(from, to, hops); });
}

void PatchedHierarchy::append_hops(const Filter& filter, Rank tail, Rank head, std::vector<Hop>& hops) const {
    if (!is_in_patch(std::min(tail, head))) {
        tail = base_rank_at(tail);
        head = base_rank_at(head);
    }
    const Hierarchy& layer = layer_of(tail);
    const ArcPlace place = best_arc_between(layer, filter, rank_in_layer(tail), rank_in_layer(head)).value();
    append_hops(tail, head, std::min(tail, head),
                layer.arcs_at(place.rank, place.direction).number_of(place.position), hops);
}

}  // namespace sidestep
