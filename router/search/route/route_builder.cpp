#include "router/search/route/route_builder.hpp"

#include <algorithm>

#include "router/search/graph/step_costs.hpp"
#include "router/search/route/path_finder.hpp"

namespace sidestep {
namespace {

/// Where a leg begins, and the labels of any turn that leads there from the end of the previous leg.
struct LegStart {
    Position position;
    Labels turn_labels;
};

bool are_at_one_junction(const Graph& graph, Position one, Position other) {
    const auto junction_at = [&](Position at) {
        return at.offset == 0 ? graph.start_of(at.node) : graph.end_of(at.node);
    };
    return is_at_junction(graph, one) && is_at_junction(graph, other) &&
           junction_at(one) == junction_at(other);
}

/// The start from which a vehicle that has stopped at `here` may take `wanted` with no turn cost, if any. It
/// may turn round, but may not pass a barrier or a turn ban. Going on along the same road, and turns with
/// timed rules, are left to the search from `here`.
std::optional<LegStart> free_departure(const Query& query, Position here, Position wanted) {
    const Graph& graph = query.graph();
    const NodeId road = graph.original(here.node);
    if (wanted == Position{road, here.offset}) return std::nullopt;
    if (wanted.node == reversed(road) || !are_at_one_junction(graph, here, wanted)) return LegStart{wanted};
    if (here.offset < graph[here.node].cost.length || wanted.offset > 0) return std::nullopt;
    const Flags timed = query.rules.time ? query.clock().heeded_flags() : Flags{};
    for (const Turn turn : graph.turns_from(here.node)) {
        const Labels& labels = graph.labels_of(turn);
        // The turn may lead onto a copy, so that a via-way restriction holds.
        if (graph.original(turn.to) == wanted.node && query.rules.ends.permits(labels) &&
            !labels.flags().intersects(timed))
            return LegStart{{turn.to, 0}, labels};
    }
    return std::nullopt;
}

bool has_other_starts(const Terminal& one, const Terminal& other) {
    return !std::ranges::equal(one.options, other.options, {}, &Terminal::Option::position,
                               &Terminal::Option::position);
}

Weight initial_weight_of(std::uint64_t weight) {
    return static_cast<Weight>(std::min<std::uint64_t>(weight, unreachable));
}

}  // namespace

RouteBuilder::RouteBuilder(const Query& query, std::span<const Waypoint> waypoints, bool continue_straight)
    : query_{query},
      hierarchy_{query, waypoints.size() - 1},
      waypoints_{waypoints},
      continue_straight_{continue_straight},
      is_forward_{direction_of_time(query) == Direction::forward} {}

std::optional<Route> RouteBuilder::build() {
    while (stages_.size() < leg_count()) {
        if (!stages_.empty()) query_.deadline.check();
        Stage stage = is_forward_ ? stage_forwards() : stage_backwards();
        if (stage.empty()) return std::nullopt;
        if (stage.size() > 1) std::ranges::stable_sort(stage, {}, &Part::weight);
        stages_.push_back(std::move(stage));
    }
    Route route;
    for (std::size_t stage = leg_count(), chosen = 0; stage-- > 0; chosen = stages_[stage][chosen].previous)
        route.push_back(std::move(stages_[stage][chosen].leg));
    if (is_forward_) std::ranges::reverse(route);
    return route;
}

void RouteBuilder::forget(std::size_t stop) {
    // The arrivals at the next waypoint depend on this one too, if they are at the same place.
    const std::size_t kept =
        is_forward_ ? std::max<std::size_t>(stop, 1) - 1 : leg_count() - std::min(stop + 2, leg_count());
    stages_.resize(std::min(stages_.size(), kept));
}

Terminal RouteBuilder::departures_from(std::size_t stop) const {
    // A junction where one-ways only end has no departures. Its arrivals still allow a leg of length 0.
    const Waypoint& waypoint = waypoints_[stop];
    return Terminal::at(query_.graph(), query_.rules,
                        waypoint.departures.empty() ? waypoint.arrivals : waypoint.departures,
                        Direction::forward);
}

/// A vehicle that is there already may stay where it is.
Terminal RouteBuilder::arrivals_at(std::size_t stop) const {
    const auto terminal_at = [&](std::size_t at) {
        return Terminal::at(query_.graph(), query_.rules, waypoints_[at].arrivals, Direction::backward);
    };
    Terminal target = terminal_at(stop);
    if (!is_same_place(waypoints_[stop - 1], waypoints_[stop])) return target;
    for (const Terminal& before : {terminal_at(stop - 1), departures_from(stop - 1)})
        for (const Terminal::Option& option : before.options)
            if (std::ranges::count(target.options, option.position, &Terminal::Option::position) == 0)
                target.options.push_back(option);
    return target;
}

/// The arrivals at a waypoint, in groups after which the route can go on in the same ways.
std::vector<Terminal> RouteBuilder::sides_of(std::size_t stop) const {
    std::vector<Terminal> sides{arrivals_at(stop)};
    const auto ties_next_leg = [&](const Terminal::Option& option) {
        return continue_straight_ || is_at_junction(query_.graph(), option.position) ||
               query_.graph().original(option.position.node) != option.position.node;
    };
    if (stop == leg_count() || std::ranges::none_of(sides[0].options, ties_next_leg)) return sides;
    const Terminal all = std::move(sides[0]);
    sides.clear();
    for (const Terminal::Option& option : all.options) sides.push_back({{option}, all.may_be_open});
    return sides;
}

/// Where the leg from a waypoint may begin, after one of the `parts` that arrive there.
RouteBuilder::LegEnd RouteBuilder::source_after(std::size_t stop, std::span<const Part> parts,
                                                bool may_turn_round) const {
    Terminal afresh = departures_from(stop);
    if (parts.empty()) return {std::move(afresh)};
    LegEnd source{{.may_be_open = !may_turn_round || afresh.may_be_open}};
    for (std::size_t number = 0; number < parts.size(); ++number) {
        // Of two routes that weigh the same, the extra tick picks the one that serves the stop first.
        const std::uint64_t more = parts[number].weight - parts[0].weight;
        const auto add = [&](const LegStart& start) {
            source.terminal.options.push_back(
                {start.position, initial_weight_of(more > 0 ? more + 1 : 0), parts[number].ticks});
            source.parts.push_back(number);
            source.turn_labels.push_back(start.turn_labels);
        };
        for (const Position here : parts[number].arrivals) {
            if (!may_turn_round || !waypoints_[stop].gap) add({here});
            if (!may_turn_round) continue;
            for (const Terminal::Option& option : afresh.options)
                if (const auto start = free_departure(query_, here, option.position)) add(*start);
        }
    }
    return source;
}

/// Where the leg to a waypoint may end, so that a part of the last stage goes on from there.
RouteBuilder::LegEnd RouteBuilder::target_before(std::size_t stop, std::size_t max_forced_turns) const {
    LegEnd target{arrivals_at(stop)};
    if (stages_.empty()) return target;
    target.terminal.options.clear();
    const Stage& parts = stages_.back();
    for (std::size_t number = 0; number < parts.size(); ++number) {
        const Part& part = parts[number];
        if (part.forced_turns > max_forced_turns) continue;
        // As in `source_after`, a tie goes to the route that serves the stop first.
        const std::uint64_t more =
            part.weight - parts[0].weight + (part.weight < parts.back().weight ? 1 : 0);
        for (const Position position : part.arrivals) {
            target.terminal.options.push_back({position, initial_weight_of(more), part.ticks});
            target.parts.push_back(number);
        }
    }
    return target;
}

/// Extends a part of the last stage by the next leg. It leaves `Part::arrivals` to the caller.
std::optional<RouteBuilder::Part> RouteBuilder::search(const LegEnd& source, const LegEnd& target) const {
    auto found = PathFinder::of_this_thread().find(query_, hierarchy_, source.terminal, target.terminal);
    if (!found) return std::nullopt;
    Part part{.leg = std::move(found->path)};
    if (!source.turn_labels.empty())
        part.leg.labels = join(part.leg.labels, source.turn_labels[found->option]);
    part.weight = part.leg.cost.weight;
    part.ticks = part.leg.cost.duration +
                 service_ticks_of(query_.catalog(), waypoints_[next_leg() + (is_forward_ ? 1 : 0)].stop);
    if (stages_.empty()) return part;
    part.previous =
        is_forward_ ? source.parts[found->option] : target.parts[target.terminal.option_ending(part.leg)];
    const Part& previous = stages_.back()[part.previous];
    part.weight += previous.weight;
    part.ticks += previous.ticks;
    part.forced_turns = previous.forced_turns;
    return part;
}

RouteBuilder::Stage RouteBuilder::stage_forwards() const {
    const std::size_t stop = next_leg();
    const auto parts = stages_.empty() ? std::span<const Part>{} : stages_.back();
    Stage stage;
    const auto reach_from = [&](const LegEnd& source) {
        for (Terminal& side : sides_of(stop + 1))
            if (auto part = search(source, {std::move(side)})) {
                part->arrivals = {{part->leg.nodes.back(), part->leg.end_offset}};
                stage.push_back(*std::move(part));
            }
    };
    const LegEnd source = source_after(stop, parts, !continue_straight_);
    reach_from(source);
    if (!stage.empty() || !continue_straight_) return stage;
    if (const LegEnd turning = source_after(stop, parts, true);
        has_other_starts(turning.terminal, source.terminal))
        reach_from(turning);
    return stage;
}

/// It is not yet known from which side a waypoint can be reached. So a side from which the route cannot go
/// straight on gets a part that turns round, which the next stage takes only if it must.
RouteBuilder::Stage RouteBuilder::stage_backwards() const {
    const std::size_t stop = next_leg();
    std::size_t fewest_turns = ~std::size_t{0};
    for (const Part& part : stages_.empty() ? std::span<const Part>{} : stages_.back())
        fewest_turns = std::min(fewest_turns, part.forced_turns);
    const LegEnd preferred = target_before(stop + 1, fewest_turns);
    const LegEnd any = target_before(stop + 1, ~std::size_t{0});
    const auto search_from = [&](const LegEnd& source) {
        auto part = search(source, preferred);
        return part || any.parts.size() == preferred.parts.size() ? part : search(source, any);
    };

    Stage stage;
    if (stop == 0) {
        if (auto part = search_from({departures_from(stop)})) stage.push_back(*std::move(part));
        return stage;
    }
    for (const Terminal& side : sides_of(stop)) {
        Part arrived;
        for (const Terminal::Option& option : side.options) arrived.arrivals.push_back(option.position);
        const LegEnd source = source_after(stop, {&arrived, 1}, !continue_straight_);
        auto part = search_from(source);
        if (!part && continue_straight_) {
            const LegEnd turning = source_after(stop, {&arrived, 1}, true);
            if (has_other_starts(turning.terminal, source.terminal)) part = search_from(turning);
            if (part) ++part->forced_turns;
        }
        if (!part) continue;
        part->arrivals = std::move(arrived.arrivals);
        stage.push_back(*std::move(part));
    }
    return stage;
}

}  // namespace sidestep
