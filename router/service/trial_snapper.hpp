#pragma once

#include <optional>
#include <vector>

#include "router/service/liftable_rules.hpp"
#include "router/service/request_penalties.hpp"

namespace sidestep {

/// A request's waypoints with some rules lifted, and the other sets of rules that give the same: each that
/// lifts all of `lifted` and none of `kept`. A waypoint in a small component also moves alike under those.
struct TrialWaypoints {
    /// Nullopt if a stop has no road.
    std::optional<std::vector<Waypoint>> waypoints;
    RuleSet lifted;
    RuleSet kept;
    /// False where the waypoints are known for just the set that was asked for.
    bool is_general = true;
};

/// Snaps a request's stops under many subsets of its rules, with few searches.
///
/// The nearest road under loose rules stays the nearest under any stricter ones that permit it. So a stop is
/// snapped with all rules lifted, and again only under the rules that forbid the roads found so far.
class TrialSnapper {
public:
    /// The arguments must outlive this.
    TrialSnapper(const BaseParameters& request, const LiftableRules& rules, const RequestPenalties& penalties)
        : request_{request}, rules_{rules}, penalties_{penalties}, known_(request.stops.size()) {}

    TrialWaypoints snap_without(const RuleSet& lifted);

private:
    struct KnownSnap {
        RuleSet kept;
        std::optional<Waypoint> waypoint;
    };

    std::optional<Waypoint> snap_stop(std::size_t number, const RuleSet& lifted, TrialWaypoints& result);
    std::optional<Waypoint> snap_keeping(std::size_t number, const RuleSet& kept);
    /// The waypoint that `snap_keeping(const RuleSet&)` gives for the fewest rules that decide it. Adds to
    /// the sets of `result`.
    std::optional<Waypoint> nearest(auto&& snap_keeping, const RuleSet& lifted, TrialWaypoints& result) const;

    const BaseParameters& request_;
    const LiftableRules& rules_;
    const RequestPenalties& penalties_;
    /// For each stop.
    std::vector<std::vector<KnownSnap>> known_;
};

}  // namespace sidestep
