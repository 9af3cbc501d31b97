#include "router/search/table/stretches.hpp"

namespace sidestep {

Stretches::Id Stretches::of_arc(Rank tail, Rank head) {
    // The map hashes the low half of a key.
    const std::uint64_t key = std::uint64_t{tail} << 32 | (head ^ tail * 0x85EB'CA6BU);
    if (const Id* known = arcs_.find(key)) return *known;
    hops_.clear();
    hierarchy_.append_hops_between(tail, head, hops_);
    const auto first = static_cast<Id>(stretches_.size());
    for (const Hop& hop : hops_) add(hop);
    return arcs_[key] = join_from(first);
}

Stretches::Id Stretches::of_path(std::span<const NodeId> nodes, Length start_offset, Length end_offset) {
    const auto first = static_cast<Id>(stretches_.size());
    for (std::size_t at = 0; at + 1 < nodes.size(); ++at)
        add(nodes[at], std::exchange(start_offset, 0), graph_.nodes[index(nodes[at])].length, nodes[at + 1]);
    if (end_offset > start_offset || nodes.size() == 1)
        add(nodes.back(), start_offset, end_offset, none<NodeId>);
    return join_from(first);
}

void Stretches::add(const Hop& hop) {
    if (!hop.is_shortcut()) return add(hop.tail, 0, graph_.nodes[index(hop.tail)].length, hop.head);
    const Labels& labels = hierarchy_.base().labels_of(NodeRecord{hop.record}.arc(hop.number));
    stretches_.push_back({.summary = {shares_.shares_of(hop), clock_.has_timetable(labels)}, .hop = hop});
}

void Stretches::add(NodeId node, Length from, Length to, NodeId next) {
    Duration duration = graph_.cost_between(node, from, to).duration;
    bool has_timetable = clock_.has_timetable(graph_.labels_of(node));
    if (next != none<NodeId>) {
        const Turn turn = graph_.turn_between(node, next).value();
        duration += graph_[turn.cost].duration;
        has_timetable = has_timetable || clock_.has_timetable(graph_.labels_of(turn));
    }
    stretches_.push_back({.summary = {shares_.shares_on(node, duration), has_timetable},
                          .hop = {node, next},
                          .from = from,
                          .to = to});
}

/// The stretch whose parts are all from `first` on.
Stretches::Id Stretches::join_from(Id first) {
    const auto end = static_cast<Id>(stretches_.size());
    if (end == first + 1) return first;
    Stretch whole{.first_part = first, .end_part = end};
    for (Id part = first; part < end; ++part) whole.summary = whole.summary + stretches_[part].summary;
    stretches_.push_back(whole);
    return end;
}

Elapsed Stretches::pass_in_parts(Id id, Elapsed entry) {
    if (stretches_[id].end_part == 0) {
        if (stretches_[id].hop.record == nullptr) return pass_road(stretches_[id], entry);
        stretches_[id].first_part = static_cast<Id>(stretches_.size());
        for (const Hop& half : stretches_[id].hop.halves()) add(half);
        stretches_[id].end_part = static_cast<Id>(stretches_.size());
    }
    const Id first = stretches_[id].first_part;
    const Id end = stretches_[id].end_part;
    for (Id step = 0; step < end - first; ++step)
        entry = pass(runs_forwards_ ? first + step : end - 1 - step, entry);
    return entry;
}

Elapsed Stretches::pass_road(const Stretch& stretch, Elapsed entry) {
    const NodeId node = stretch.hop.tail;
    for (const bool is_turn : {!runs_forwards_, runs_forwards_}) {
        if (is_turn && stretch.hop.head == none<NodeId>) continue;
        const Turn turn = is_turn ? graph_.turn_between(node, stretch.hop.head).value() : Turn{};
        const Cost usual =
            is_turn ? graph_[turn.cost].cost() : graph_.cost_between(node, stretch.from, stretch.to);
        const Clock::Passage passage = is_turn ? clock_.across(node, turn, usual, entry)
                                               : clock_.along({node, stretch.from, stretch.to}, usual, entry);
        if (const auto closure =
                passage.use == Clock::Use::never ? clock_.take_closure_met() : std::nullopt) {
            closures_.push_back(*closure);
            return first_closed + closures_.size() - 1;
        }
        if (passage.use == Clock::Use::never || passage.cost.weight != usual.weight) return blocked;
        if (passage.use == Clock::Use::at_ends) return restricted;
        entry = passage.end;
    }
    return entry;
}

}  // namespace sidestep
