#include "router/service/trial_snapper.hpp"

#include <algorithm>

#include "router/search/snap/snap.hpp"

namespace sidestep {
namespace {

bool any_position(const Waypoint& waypoint, auto&& matches) {
    return std::ranges::any_of(waypoint.departures, matches) ||
           std::ranges::any_of(waypoint.arrivals, matches);
}

}  // namespace

std::optional<Waypoint> TrialSnapper::nearest(auto&& snap_keeping, const RuleSet& lifted,
                                              TrialWaypoints& result) const {
    for (RuleSet kept;;) {
        request_.deadline.check();
        std::optional<Waypoint> waypoint = snap_keeping(kept);
        if (!waypoint) return std::nullopt;
        Labels labels;
        for (const auto* positions : {&waypoint->departures, &waypoint->arrivals})
            for (const Position position : *positions)
                labels = join(labels, request_.graph().labels_of(position.node));
        const RuleSet broken = rules_.broken_at_ends_by(labels);
        if (is_subset(broken, lifted)) {
            result.lifted |= broken;
            return waypoint;
        }
        kept |= broken & ~lifted;
        result.kept |= kept;
    }
}

TrialWaypoints TrialSnapper::snap_without(const RuleSet& lifted) {
    TrialWaypoints result{std::vector<Waypoint>{}};
    for (std::size_t number = 0; number < known_.size() && result.waypoints; ++number)
        if (auto waypoint = snap_stop(number, lifted, result))
            result.waypoints->push_back(*std::move(waypoint));
        else
            result.waypoints.reset();
    if (!result.is_general) {
        result.lifted = lifted;
        result.kept = ~lifted;
    }
    return result;
}

std::optional<Waypoint> TrialSnapper::snap_stop(std::size_t number, const RuleSet& lifted,
                                                TrialWaypoints& result) {
    const Graph& graph = request_.graph();
    const Stop& stop = request_.stops[number];
    auto waypoint = nearest([&](const RuleSet& kept) { return snap_keeping(number, kept); }, lifted, result);
    if (!waypoint) return std::nullopt;

    const bool may_move = any_position(*waypoint, [&](Position position) {
        const Connectivity connectivity = graph.connectivity_of(position.node, request_.rules.vehicle);
        return connectivity.leaves == 0 || connectivity.arrives == 0;
    });
    if (stop.approach != Approach::unrestricted) {
        // Either side of a one-way road passes, so a rule that closes one direction can make the other
        // eligible. That changes which road is nearest only if something else rules out directions too.
        if (stop.bearing || may_move) result.is_general = false;
        waypoint = snap(graph, rules_.without(lifted), stop, request_.deadline);
        if (!waypoint) return std::nullopt;
    } else if (may_move) {
        for (const Role role : {Role::source, Role::target, Role::via}) {
            const auto moved = nearest(
                [&](const RuleSet& kept) {
                    return move_off_small_component(graph, rules_.without(~kept), *waypoint, role,
                                                    request_.deadline);
                },
                lifted, result);
            // Where the stop goes instead depends on whether the areas are lifted.
            if (moved && penalties_.is_inside(moved->location)) result.is_general = false;
        }
    }

    if (!penalties_.is_inside(waypoint->location)) return waypoint;
    if (is_subset(rules_.areas(), lifted)) {
        result.lifted |= rules_.areas();
        return waypoint;
    }
    result.is_general = false;
    return penalties_.outside_areas({request_.engine, rules_.without(lifted), nullptr, request_.deadline},
                                    *std::move(waypoint));
}

/// Snaps from either side of the road, with only the rules in `kept`.
std::optional<Waypoint> TrialSnapper::snap_keeping(std::size_t number, const RuleSet& kept) {
    std::vector<KnownSnap>& known = known_[number];
    if (const auto found = std::ranges::find(known, kept, &KnownSnap::kept); found != known.end())
        return found->waypoint;
    Stop stop = request_.stops[number];
    stop.approach = Approach::unrestricted;
    known.push_back({kept, snap(request_.graph(), rules_.without(~kept), stop, request_.deadline)});
    return known.back().waypoint;
}

}  // namespace sidestep
