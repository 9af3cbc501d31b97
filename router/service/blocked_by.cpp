#include "router/service/blocked_by.hpp"

#include <algorithm>
#include <map>
#include <numeric>
#include <optional>

namespace sidestep {
namespace {

/// One rule that a request could lift.
struct Liftable {
    enum class Kind : std::uint8_t { avoided_label, default_label, size, areas };

    Kind kind;
    std::string_view name;
    /// The index of the label or the dimension.
    std::size_t number = 0;
};

/// Lists the rules that can be lifted. Areas come first, because they slow a search, above all one that
/// fails.
std::vector<Liftable> liftable_rules(const BaseParameters& request, bool has_areas, bool with_defaults) {
    const Catalog& catalog = request.catalog();
    const Rules& rules = request.rules;
    const LabelChoice by_default = catalog.vehicles[rules.vehicle].avoids & ~rules.allowed;
    std::vector<Liftable> found;
    if (has_areas) found.push_back({Liftable::Kind::areas, "avoid_area"});
    for (std::size_t label = 0; label < catalog.labels.size(); ++label)
        if (rules.avoided[label])
            found.push_back({Liftable::Kind::avoided_label, catalog.labels[label].name, label});
    for (const Dimension dimension : dimensions)
        if (rules.size[dimension] > 0 && (with_defaults || request.stated_sizes[index(dimension)]))
            found.push_back({Liftable::Kind::size, name_of(dimension), index(dimension)});
    for (std::size_t label = 0; with_defaults && label < catalog.labels.size(); ++label)
        if (by_default[label])
            found.push_back({Liftable::Kind::default_label, catalog.labels[label].name, label});
    return found;
}

/// Finds a smallest set of some rules whose lifting gives a route.
///
/// Lifting a rule can move a waypoint onto a road that leads nowhere, so a larger set may fail where a
/// smaller one works. Hence each rule is tried alone, whatever the others do, and every answer has been tried
/// itself.
class BlockerSearch {
public:
    BlockerSearch(const BaseParameters& request, std::vector<Liftable> rules, const RouteTrial& has_route)
        : request_{request}, rules_{std::move(rules)}, has_route_{has_route} {}

    std::vector<Liftable> smallest_set() {
        std::vector<Liftable> lifted;
        for (const std::size_t rule : search()) lifted.push_back(rules_[rule]);
        return lifted;
    }

private:
    /// Rising positions in `rules_`.
    using Set = std::vector<std::size_t>;

    static Set without(Set set, std::size_t rule) {
        std::erase(set, rule);
        return set;
    }

    Set search() {
        Set all(rules_.size());
        std::iota(all.begin(), all.end(), 0);
        const bool all_works = !all.empty() && works(all);
        for (const std::size_t rule : all)
            if (works({rule})) return {rule};

        Set best = all_works ? all : Set{};
        for (const std::size_t rule : all)
            if (best.size() > 2 && works(without(best, rule))) best = without(best, rule);
        // `best` is minimal, but another set may be smaller. Such a set must hold each rule without which
        // lifting all the others fails. If even lifting all rules fails, only pairs are tried.
        Set needed;
        for (const std::size_t rule : best)
            if (best.size() > 2 && !works(without(all, rule))) needed.push_back(rule);
        for (std::size_t size = std::max<std::size_t>(2, needed.size()); size < (all_works ? best.size() : 3);
             ++size)
            if (auto found = grown_to_work(needed, size, 0)) return *std::move(found);
        return best;
    }

    /// The first working set of `size` that adds rules from `first` on to `set`.
    std::optional<Set> grown_to_work(const Set& set, std::size_t size, std::size_t first) {
        if (set.size() == size) return works(set) ? std::optional{set} : std::nullopt;
        for (std::size_t rule = first; rule + size - set.size() <= rules_.size() && has_trials_left();
             ++rule) {
            if (std::ranges::binary_search(set, rule)) continue;
            Set grown = set;
            grown.insert(std::ranges::lower_bound(grown, rule), rule);
            if (auto found = grown_to_work(grown, size, rule + 1)) return found;
        }
        return std::nullopt;
    }

    bool has_trials_left() const {
        constexpr std::size_t max_trials = 200;
        constexpr std::size_t max_legs = 20'000;
        return tried_.size() < max_trials && tried_.size() * request_.stops.size() < max_legs;
    }

    bool works(const Set& set) {
        if (const auto known = tried_.find(set); known != tried_.end()) return known->second;
        if (!has_trials_left()) return false;
        request_.deadline.check();
        Rules rules = request_.rules;
        bool keeps_areas = true;
        for (const std::size_t position : set) {
            const Liftable& rule = rules_[position];
            switch (rule.kind) {
                case Liftable::Kind::avoided_label: rules.avoided.reset(rule.number); break;
                case Liftable::Kind::default_label: rules.allowed.set(rule.number); break;
                case Liftable::Kind::size: rules.size.values[rule.number] = 0; break;
                case Liftable::Kind::areas: keeps_areas = false; break;
            }
        }
        return tried_[set] =
                   has_route_({request_.catalog(), rules.vehicle, rules.avoided, rules.allowed, rules.size},
                              keeps_areas);
    }

    const BaseParameters& request_;
    std::vector<Liftable> rules_;
    const RouteTrial& has_route_;
    std::map<Set, bool> tried_;
};

/// Words how to lift `rule`, such as "without avoid=toll".
std::string cure_for(const Liftable& rule, const Rules& rules) {
    switch (rule.kind) {
        case Liftable::Kind::avoided_label: return fmt::format("without avoid={}", rule.name);
        case Liftable::Kind::default_label: return fmt::format("with allow={}", rule.name);
        case Liftable::Kind::size:
            return fmt::format("with {} below {}", rule.name, rules.size.values[rule.number]);
        default: return "without avoid_area";
    }
}

}  // namespace

RequestError no_route_error(const BaseParameters& request, bool has_areas, const RouteTrial& has_route) {
    std::vector<Liftable> blockers;
    for (const bool with_defaults : {false, true})
        if (blockers.empty())
            blockers = BlockerSearch{request, liftable_rules(request, has_areas, with_defaults), has_route}
                           .smallest_set();
    if (blockers.empty())
        return {
            error_code::no_route,
            "No route found between the points: no roads on the map lead this vehicle from each to the next. "
            "Move a point, or use a larger map."};

    std::string cures;
    std::vector<std::string> names;
    for (const Liftable& rule : blockers) {
        cures.append(cures.empty() ? "" : " and ").append(cure_for(rule, request.rules));
        if (std::ranges::count(names, rule.name) == 0) names.emplace_back(rule.name);
    }
    RequestError error{error_code::no_route, "No route found between the points. There is one {}.", cures};
    error.blocked_by = std::move(names);
    return error;
}

}  // namespace sidestep
