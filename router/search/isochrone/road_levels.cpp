#include "router/search/isochrone/road_levels.hpp"

namespace sidestep {

void RoadLevels::enter(Position position, ReachedNodes::Spent spent) {
    if (spent.amount > budgets_.amounts.back()) return;
    double slowdown = 1;
    if (clock_) {
        // The whole node's weight is not finite if a part of it is closed, and the rest is reached all the
        // same.
        const Cost own = graph_[position.node].cost;
        const Cost usual{0, own.duration, own.length};
        const Clock::Passage passage =
            clock_->along({position.node, 0, own.length}, usual, reached_.elapsed_at(spent));
        if (passage.use == Clock::Use::never) return;
        if (usual.*budgets_.measure > 0)
            slowdown = 1.0 * passage.cost.*budgets_.measure / usual.*budgets_.measure;
    }
    entries_.push_back({position, 1.0 * spent.amount, slowdown});
}

bool RoadLevels::take(RoadId road) {
    const Level lowest = lowest_on(road);
    entries_.clear();
    if (lowest == unreached()) return true;
    length_ = graph_.nodes[index(node_of(road, Direction::forward))].length;
    for (const Direction direction : {Direction::forward, Direction::backward}) {
        const NodeId node = node_of(road, direction);
        const std::size_t count = entries_.size();
        enter({node, budgets_.direction == Direction::forward ? 0 : length_}, reached_.spent_to(node));
        if (entries_.size() == count) continue;
        const Cost whole = costing_.of(node);
        if (whole.is_finite() && entries_.back().spent + entries_.back().slowdown * whole.*budgets_.measure <=
                                     budgets_.amounts[lowest])
            return true;
    }
    for (const Position start : reached_.starts())
        if (graph_.road_of(start.node) == road) enter(start, {0, 0});
    return false;
}

RoadLevels::Level RoadLevels::between(Length from, Length to) const {
    const bool is_outward = budgets_.direction == Direction::forward;
    from = std::min(from, length_);
    to = std::min(to, length_);
    Level lowest = unreached();
    for (const auto& [position, spent, slowdown] : entries_) {
        const bool is_stored_order = graph_.direction_of(position.node) == Direction::forward;
        const Length begin = is_stored_order ? from : length_ - to;
        const Length end = is_stored_order ? to : length_ - from;
        if (is_outward ? end < position.offset : begin > position.offset) continue;
        const Cost cost = is_outward
                              ? costing_.of(position.node, position.offset, std::max(begin, position.offset))
                              : costing_.of(position.node, std::min(end, position.offset), position.offset);
        if (cost.is_finite()) lowest = std::min(lowest, level_of(spent + slowdown * cost.*budgets_.measure));
    }
    return lowest;
}

}  // namespace sidestep
