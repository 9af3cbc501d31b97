#include "router/weights/penalties.hpp"

namespace sidestep {

std::optional<Penalties> Penalties::with(const Penalties* penalties, const Closure& closure) {
    Penalties more = penalties != nullptr ? *penalties : Penalties{};
    if (std::ranges::count(more.closures, closure) > 0) return std::nullopt;
    more.closures.insert(std::ranges::upper_bound(more.closures, closure), closure);
    return more;
}

Cost Costing::discouraged(Cost cost, const Labels& labels) const {
    double factor = 1;
    for (const Discouraged& rule : penalties_->discouraged)
        if (labels.flags().intersects(rule.flags)) factor = std::max(factor, rule.factor);
    cost.weight = static_cast<Weight>(std::min<double>(cost.weight * factor, unreachable));
    return cost;
}

Cost Costing::penalised(Cost cost, NodeId node, Length from, Length to) const {
    const auto& closures = penalties_->closures;
    const RoadId road = graph_.road_of(node);
    if (!closures.empty() && closures.front().road <= road && road <= closures.back().road) {
        const Length length = graph_[node].cost.length;
        const Direction direction = graph_.direction_of(node);
        const bool is_forward = direction == Direction::forward;
        const Length low = is_forward ? from : length - to;
        const Length high = is_forward ? to : length - from;
        for (auto closure = std::ranges::lower_bound(closures, road, {}, &Penalties::Closure::road);
             closure != closures.end() && closure->road == road; ++closure)
            if (low <= closure->to && closure->from <= high && closure->only != opposite(direction))
                return no_way;
    }
    return discouraged(cost, graph_.labels_of(node));
}

bool Costing::is_deep_in_area(NodeId node) const {
    const RoadId road = graph_.road_of(node);
    return penalties_->area && penalties_->area->contains(graph_.points_of(road).front()) &&
           !std::ranges::binary_search(penalties_->closures, road, {}, &Penalties::Closure::road);
}

void Costing::add_up(Path& path) const {
    const std::vector<NodeId>& nodes = path.nodes;
    path.cost = of(nodes.back(), nodes.size() == 1 ? path.start_offset : 0, path.end_offset);
    path.labels = graph_.labels_of(nodes.back());
    LabelsId last_joined{};
    const auto add = [&](Cost cost, LabelsId labels) {
        path.cost = path.cost + cost;
        if (labels == LabelsId{} || labels == last_joined) return;
        path.labels = join(path.labels, graph_[labels]);
        last_joined = labels;
    };
    // Turns have a loop of their own, so that its unpredictable branches do not delay these cache misses.
    for (std::size_t step = 0; step + 1 < nodes.size(); ++step) {
        const NodeId node = nodes[step];
        graph_.turns_from(node).prefetch(0);
        const Node whole = graph_[node];
        add(step == 0         ? onward({node, path.start_offset})
            : has_penalties() ? of(node)
                              : whole.cost,
            whole.labels);
    }
    for (std::size_t step = 0; step + 1 < nodes.size(); ++step) {
        const Turn turn = *graph_.turn_between(nodes[step], nodes[step + 1]);
        add(of(turn), graph_[turn.cost].labels);
    }
}

}  // namespace sidestep
