#include "router/search/route/path_finder.hpp"

#include <algorithm>

#include "router/search/graph/step_costs.hpp"
#include "router/search/route/a_star.hpp"

namespace sidestep {
namespace {

/// The weight of a path, with the initial weights of its two ends.
Weight whole_weight_of(const FoundPath& found, const Terminal& source, const Terminal& target) {
    return add_weights(add_weights(found.path.cost.weight, source.options[found.option].initial_weight),
                       target.options[target.option_ending(found.path)].initial_weight);
}

}  // namespace

PathFinder& PathFinder::of_this_thread() {
    thread_local PathFinder finder;
    return finder;
}

std::optional<FoundPath> PathFinder::find(const Query& query, const QueryHierarchy& hierarchy,
                                          const Terminal& source, const Terminal& target) {
    auto found = find_untimed(query, hierarchy, source, target);
    if (!found || !query.rules.time) return found;

    // Timed rules only close roads and raise weights, so a best path that they do not affect is still best.
    const Weight untimed_weight = found->path.cost.weight;
    const bool is_forward = direction_of_time(query) == Direction::forward;
    StepCosts costs = costs_between(query, source, target);
    if (costs.time(found->path, (is_forward ? source.options[found->option]
                                            : target.options[target.option_ending(found->path)])
                                    .delay) &&
        found->path.cost.weight == untimed_weight)
        return found;

    // The path is a best one as far as a dated closure, so no search gets there at another time, and the
    // closure may as well have no dates. A* would not see it coming, and could search half the map for a way
    // round.
    if (const auto closure = costs.first_closure_met())
        if (const auto more = Penalties::with(query.penalties, *closure)) {
            Query again = query;
            again.penalties = &*more;
            return find(again, QueryHierarchy{again, 0}, source, target);
        }
    const FilteredHierarchy* opened = hierarchy.has_opened() ? hierarchy.exact() : nullptr;
    AStar search{query, opened != nullptr ? *opened : hierarchy.cached(), is_forward ? target : source};
    return search.find(is_forward ? source : target).found;
}

std::optional<FoundPath> PathFinder::find_untimed(const Query& query, const QueryHierarchy& hierarchy,
                                                  const Terminal& source, const Terminal& target) {
    auto found = find_exactly(query, hierarchy, source, target);
    if (found || query.penalties == nullptr || query.penalties->discouraged.empty()) return found;

    Penalties milder = query.penalties->closures_alone();
    Query again = query;
    again.penalties = &milder;
    found = find_exactly(again, QueryHierarchy{again, 0, false}, source, target);
    if (!found) return found;
    const double max_factor = std::max(1.0, unreachable / 2.0 / (found->path.cost.weight + 1.0));
    for (const Discouraged& rule : query.penalties->discouraged)
        milder.discouraged.push_back({rule.flags, std::min(rule.factor, max_factor)});
    return find_exactly(again, QueryHierarchy{again, 0, false}, source, target);
}

std::optional<FoundPath> PathFinder::find_exactly(const Query& query, const QueryHierarchy& hierarchy,
                                                  const Terminal& source, const Terminal& target) {
    bool is_exact = true;
    auto plain = search(query, hierarchy.cached(), source, target, is_exact);
    // Penalties only raise weights, so a best path that they leave alone is still the best.
    if (is_exact) return plain;
    hierarchy.note_closures_met();

    // A short detour takes A* less time than opening the hierarchy does, which grows with the closures.
    constexpr std::size_t steps_per_closure = 4;
    const auto by_a_star = [&](std::size_t max_steps) {
        const Weight to_beat = whole_weight_of(*plain, source, target);
        const Query untimed = query.with_clock_stopped();
        AStar::Result result = AStar{untimed, hierarchy.cached(), target}.find(source, to_beat, max_steps);
        if (!result.found && to_beat != unreachable) result.found = plain;
        return result;
    };
    const std::size_t closures =
        query.engine.lagging().size() + (query.penalties != nullptr ? query.penalties->closures.size() : 0);
    if (hierarchy.can_open() && !hierarchy.has_opened())
        if (AStar::Result result = by_a_star(1100 + steps_per_closure * closures); !result.has_given_up)
            return std::move(result.found);
    if (const FilteredHierarchy* exact = hierarchy.exact())
        return search(query, *exact, source, target, is_exact);
    return by_a_star(~std::size_t{0}).found;
}

std::optional<FoundPath> PathFinder::search(const Query& query, const FilteredHierarchy& hierarchy,
                                            const Terminal& source, const Terminal& target, bool& is_exact) {
    const Costing costing{query.graph(), query.penalties};
    from_source_.run(costing, query.rules, source, Direction::forward, query.deadline);
    to_target_.run(costing, query.rules, target, Direction::backward, query.deadline);
    const Direct direct = best_direct(costing, source);
    const Weight weight = hierarchy_search_.run(hierarchy, from_source_.sources(), to_target_.sources(),
                                                direct.weight, query.deadline);
    if (weight == unreachable) return std::nullopt;

    middle_.clear();
    FoundPath found;
    if (weight == direct.weight) {
        middle_.push_back(source.options[direct.option].position.node);
        found = assemble(source, direct.option, EndSearch::no_step, direct.step);
    } else {
        hierarchy_search_.append_path(hierarchy, middle_);
        const std::uint32_t first_step = from_source_.source_at(middle_.front()).step;
        found = assemble(source, from_source_.steps()[first_step].option, first_step,
                         to_target_.source_at(middle_.back()).step);
    }
    costing.add_up(found.path);
    is_exact = (!costing.has_penalties() && query.engine.lagging().empty()) ||
               whole_weight_of(found, source, target) <= weight;
    return found;
}

PathFinder::Direct PathFinder::best_direct(const Costing& costing, const Terminal& source) const {
    Direct best;
    for (std::uint32_t option = 0; option < source.options.size(); ++option) {
        const auto [position, initial_weight, delay] = source.options[option];
        for (std::uint32_t step = 0; step < to_target_.steps().size(); ++step) {
            const Weight weight = add_weights(
                initial_weight,
                direct_cost(costing, position, source.may_be_open, to_target_.steps()[step]).weight);
            if (weight < best.weight) best = {weight, option, step};
        }
    }
    return best;
}

FoundPath PathFinder::assemble(const Terminal& source, std::uint32_t option, std::uint32_t first_step,
                               std::uint32_t last_step) const {
    const Position start = source.options[option].position;
    Path path{.start_offset = start.offset};
    path.nodes.reserve(middle_.size() + 8);
    if (first_step != EndSearch::no_step) {
        const auto steps = from_source_.steps();
        for (auto step = steps[first_step].previous; step != EndSearch::no_step; step = steps[step].previous)
            path.nodes.push_back(steps[step].position.node);
        path.nodes.push_back(start.node);
        std::ranges::reverse(path.nodes);
    }
    path.nodes.insert(path.nodes.end(), middle_.begin(), middle_.end());
    const auto steps = to_target_.steps();
    while (steps[last_step].previous != EndSearch::no_step) {
        last_step = steps[last_step].previous;
        path.nodes.push_back(steps[last_step].position.node);
    }
    path.end_offset = steps[last_step].position.offset;
    return {std::move(path), option};
}

}  // namespace sidestep
