#include "router/library/services/blocked_by.hpp"

#include <algorithm>
#include <unordered_set>

#include "router/library/services/blocking_closure.hpp"
#include "router/library/services/liftable_rules.hpp"
#include "router/library/services/stops.hpp"

namespace sidestep {
namespace {

/// Finds a smallest set of rules whose lifting gives a route, by the implicit hitting set method.
///
/// A trial lifts as many rules as it can, so that it decides many sets at once, and so that few distinct
/// filters are searched. If it finds a route, the rules which that route breaks are an answer. If it fails,
/// so does every subset that snaps to the same waypoints. Other subsets may still work, because lifting a
/// rule can move a waypoint onto a road that leads nowhere.
class BlockerSearch {
public:
    BlockerSearch(const CheckedRequest& request, const RouteTrial& trial)
        : request_{request}, trial_{trial}, rules_{request}, snapper_{request, rules_} {}

    const LiftableRules& rules() const { return rules_; }

    /// A smallest subset of `candidates` that works, or the empty set. Searches the sets breadth first.
    RuleSet smallest_among(const RuleSet& candidates) {
        trials_ = 0;
        if (candidates.any() && !failure_of(candidates))
            attempt(candidates, snapper_.snap_without(candidates));
        std::vector<RuleSet> queue{RuleSet{}};
        std::unordered_set<RuleSet> queued;
        for (std::size_t next = 0; next < queue.size(); ++next) {
            request_.deadline->check();
            const RuleSet set = queue[next];
            while (beats_best(set) && !failure_of(set) && has_trials_left()) attempt_above(set, candidates);
            const Failure* failure = failure_of(set);
            if (!failure || !beats_best(set)) break;
            // A larger set can work only if it lifts a rule that the failed trial kept.
            const RuleSet untried = candidates & ~failure->max;
            for (std::size_t rule = 0; rule < rules_.size() && queue.size() < max_sets; ++rule)
                if (untried[rule] && queued.insert(RuleSet{set}.set(rule)).second)
                    queue.push_back(RuleSet{set}.set(rule));
        }
        return best_;
    }

private:
    static constexpr std::size_t max_trials = 200;
    static constexpr std::size_t max_legs = 20'000;
    static constexpr std::size_t max_sets = 10'000;

    /// Every set of lifted rules that contains `min` and lies within `max` gives no route.
    struct Failure {
        RuleSet min;
        RuleSet max;
    };

    bool has_trials_left() const {
        return trials_ < max_trials && trials_ * request_.stops.size() < max_legs;
    }
    /// Whether `set` is smaller than the best answer. The empty set is known to fail, so it counts as size 1.
    bool beats_best(const RuleSet& set) const {
        return best_.none() || std::max<std::size_t>(set.count(), 1) < best_.count();
    }

    /// The widest known failure that covers `set`, or null.
    const Failure* failure_of(const RuleSet& set) const {
        const Failure* widest = nullptr;
        for (const Failure& failure : failures_)
            if (is_subset(failure.min, set) && is_subset(set, failure.max) &&
                (!widest || failure.max.count() > widest->max.count()))
                widest = &failure;
        return widest;
    }

    /// Tries a large superset of `set` that has the same waypoints, and that is not yet known to work.
    void attempt_above(const RuleSet& set, const RuleSet& candidates) {
        TrialWaypoints snapped = snapper_.snap_without(set);
        RuleSet lifted = candidates & ~snapped.kept;
        for (const RuleSet& answer : answers_)
            for (std::size_t rule = 0; is_subset(answer, lifted); ++rule)
                if (answer[rule] && !set[rule]) lifted.reset(rule);
        if (!is_subset(rules_.open_at_ends(), lifted)) lifted &= set | ~rules_.open_at_ends();
        attempt(lifted, std::move(snapped));
    }

    void attempt(const RuleSet& lifted, TrialWaypoints snapped) {
        std::optional<Route> route;
        if (lifted.any() && snapped.waypoints) {
            ++trials_;
            route = trial_.find({*request_.engine, rules_.without(lifted), rules_.closures_without(lifted),
                                 *request_.deadline, false},
                                *std::move(snapped.waypoints));
        } else if (!snapped.is_general) {
            ++trials_;
        }
        if (!route) {
            // Lifting just some of the labels that are open at the ends can lose a route: a road that becomes
            // public ends the exemption of the road that meets it.
            const RuleSet& open = rules_.open_at_ends();
            failures_.push_back(
                {is_subset(open, lifted) ? snapped.lifted : snapped.lifted | (lifted & open), lifted});
            return;
        }

        const RuleSet broken = broken_by(*route) & lifted;
        const RuleSet needed = snapped.is_general ? broken | snapped.lifted : broken;
        if (snapped.is_general && trial_.is_complete && needed.any()) return add_answer(needed);
        add_answer(lifted);
        if (needed != lifted && beats_best(needed) && !failure_of(needed) && has_trials_left())
            attempt(needed, snapper_.snap_without(needed));
    }

    RuleSet broken_by(const Route& route) const {
        RuleSet broken;
        for (const Path& path : route) broken |= rules_.broken_by(path.labels) | rules_.closing(path);
        return broken;
    }

    void add_answer(const RuleSet& set) {
        answers_.push_back(set);
        if (beats_best(set)) best_ = set;
    }

    const CheckedRequest& request_;
    const RouteTrial& trial_;
    LiftableRules rules_;
    TrialSnapper snapper_;
    std::vector<Failure> failures_;
    /// The sets that are known to work, and the smallest of them.
    std::vector<RuleSet> answers_;
    RuleSet best_;
    std::size_t trials_ = 0;
};

std::optional<Route> try_under(const Query& query, std::span<const Stop> stops, const RouteTrial& trial) {
    std::vector<Waypoint> waypoints;
    for (const Stop& stop : stops) {
        auto waypoint = snap_stop(query, stop);
        if (!waypoint) return std::nullopt;
        waypoints.push_back(*std::move(waypoint));
    }
    return trial.find(query, std::move(waypoints));
}

/// Blames the time of travel or the rules, with the traffic as it is.
RequestError error_of_rules(const CheckedRequest& request, const RouteTrial& trial) {
    if (const auto time = request.rules.time) {
        CheckedRequest untimed = request;
        untimed.engine = {request.engine, &request.engine->strictest()};
        if (!time->is_implied && try_under(untimed.query().with_clock_stopped(), request.stops, trial)) {
            const std::string_view option = time->is_arrival ? "arrive_by" : "depart_at";
            RequestError error{
                error_code::no_route,
                "No route found between the points: roads on the way are closed to this vehicle "
                "at that time. Try another {}.",
                option};
            error.blocked_by.emplace_back(option);
            return error;
        }
        // There is no route even without timed bans, so search the other rules with no time.
        untimed.rules = request.rules.untimed(request.catalog());
        return error_of_rules(untimed, trial);
    }
    BlockerSearch search{request, trial};
    const LiftableRules& rules = search.rules();
    RuleSet blockers;
    if (rules.stated().any()) blockers = search.smallest_among(rules.stated());
    if (blockers.none()) blockers = search.smallest_among(rules.all());
    if (blockers.none())
        return {
            error_code::no_route,
            "No route found between the points: no roads on the map lead this vehicle from each to the next. "
            "Move a point, or use a larger map."};

    std::string cures;
    std::vector<std::string> names;
    for (std::size_t rule = 0; rule < rules.size(); ++rule) {
        if (!blockers[rule]) continue;
        cures.append(cures.empty() ? "" : " and ").append(rules.cure(rule));
        if (std::ranges::count(names, rules.name(rule)) == 0) names.emplace_back(rules.name(rule));
    }
    RequestError error{error_code::no_route, "No route found between the points. There is one {}.", cures};
    error.blocked_by = std::move(names);
    return error;
}

}  // namespace

RequestError no_route_error(const CheckedRequest& request, const RouteTrial& trial) {
    const std::optional<CheckedRequest> open = without_closures(request);
    if (const auto route = open ? try_under(open->query(), request.stops, trial) : std::nullopt)
        return closure_error(request, *route);
    RequestError error = error_of_rules(request, trial);
    if (!open || !error.blocked_by.empty()) return error;

    RequestError without_traffic = error_of_rules(*open, trial);
    if (without_traffic.blocked_by.empty()) return error;
    RequestError both{error_code::no_route, "{} But a traffic file closes that one too.",
                      without_traffic.what()};
    both.blocked_by = std::move(without_traffic.blocked_by);
    both.blocked_by.emplace_back("traffic");
    return both;
}

}  // namespace sidestep
