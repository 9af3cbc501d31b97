#include "router/search/flood.hpp"

#include <algorithm>
#include <bit>

namespace sidestep {

void Flood::reset(Cost limit) {
    limit_ = limit;
    handicaps_.clear();
    visits_.clear();
    slots_.assign(512, no_visit);
    queue_.clear();
}

void Flood::add_start(Position position, std::uint32_t handicap) {
    const auto add = [&](NodeId node) {
        queue_.push(handicap, visits_.size());
        visits_.push_back({{node, position.offset}, {}, handicap, static_cast<std::uint32_t>(handicaps_.size()),
                           no_visit, belongs_to(Phase::first, node) ? Phase::first : Phase::between});
    };
    if (flow_ == Flow::outward)
        add(position.node);
    else
        query_.graph().for_node_and_copies(position.node, add);
    handicaps_.push_back(handicap);
}

const Flood::Visit* Flood::next() {
    while (!queue_.empty()) {
        const auto entry = queue_.pop();
        if (entry.key != visits_[entry.item].key) continue;
        if (settled_++ % 1024 == 0) query_.deadline.check();
        expand(entry.item);
        return &visits_[entry.item];
    }
    return nullptr;
}

void Flood::append_nodes(const Visit& last, std::vector<NodeId>& nodes) const {
    const std::size_t first = nodes.size();
    nodes.push_back(last.entry.node);
    for (std::uint32_t at = last.parent; at != no_visit; at = visits_[at].parent) nodes.push_back(visits_[at].entry.node);
    std::reverse(nodes.begin() + first, nodes.end());
}

bool Flood::belongs_to(Phase phase, NodeId node) const {
    const Graph& graph = query_.graph();
    if (!query_.rules.through.permits(graph.labels_of(node))) return true;
    const Reach reach = graph.reach_of(node, query_.rules.vehicle);
    return (phase == Phase::first) == (flow_ == Flow::outward) ? reach.leaves_by_gate : reach.arrives_by_gate;
}

void Flood::expand(std::uint32_t from) {
    const Graph& graph = query_.graph();
    const Position entry = visits_[from].entry;
    const Cost before = visits_[from].cost;
    if (flow_ == Flow::inward) {
        const Cost cost = before + graph.cost_between(entry.node, 0, entry.offset);
        return graph.for_turns_to(entry.node, [&](NodeId node, Turn turn) { relax(from, node, turn, cost); });
    }
    const Cost cost = before + graph.cost_between(entry.node, entry.offset, graph[entry.node].cost.length);
    for (const Turn turn : graph.turns_from(entry.node)) relax(from, turn.to, turn, cost);
}

void Flood::relax(std::uint32_t from, NodeId node, Turn turn, Cost cost) {
    const Graph& graph = query_.graph();
    cost = cost + graph[turn.cost].cost();
    if (!cost.is_finite() || cost.duration > limit_.duration || cost.length > limit_.length) return;
    const Labels labels = join(graph.labels_of(turn), graph.labels_of(node));
    if (!query_.rules.ends.permits(labels)) return;

    Phase phase = visits_[from].phase;
    if (phase == Phase::first && !belongs_to(phase, node))
        phase = Phase::between;
    else if (phase == Phase::between && !query_.rules.through.permits(labels))
        phase = Phase::last;
    if (phase == Phase::last && !belongs_to(phase, node)) return;

    const std::uint32_t start = visits_[from].start;
    const auto key = static_cast<std::uint32_t>(std::min<double>(handicaps_[start] + price_.of(cost), no_visit - 1));
    if (2 * visits_.size() >= slots_.size()) grow_slots();
    std::uint32_t& slot = slot_of(node, phase);
    if (slot != no_visit && visits_[slot].key <= key) return;
    if (slot == no_visit) {
        slot = visits_.size();
        visits_.emplace_back();
    }
    visits_[slot] = {{node, flow_ == Flow::outward ? 0 : graph[node].cost.length}, cost, key, start, from, phase};
    queue_.push(key, slot);
}

std::uint32_t& Flood::slot_of(NodeId node, Phase phase) {
    for (std::size_t at = index(node) * 0x9E37'79B9'7F4A'7C15 >> 32;; ++at) {
        std::uint32_t& slot = slots_[at & (slots_.size() - 1)];
        if (slot == no_visit || (visits_[slot].entry.node == node && visits_[slot].phase == phase)) return slot;
    }
}

void Flood::grow_slots() {
    slots_.assign(std::bit_ceil(4 * visits_.size()), no_visit);
    for (std::uint32_t at = 0; at < visits_.size(); ++at)
        if (visits_[at].parent != no_visit) slot_of(visits_[at].entry.node, visits_[at].phase) = at;
}

}  // namespace sidestep
