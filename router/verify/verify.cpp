#include "router/verify/verify.hpp"

#include <fmt/core.h>
#include <tbb/parallel_for.h>

#include <algorithm>
#include <array>
#include <mutex>

#include "router/search/route/route.hpp"
#include "router/search/table/table.hpp"
#include "router/verify/plain_dijkstra.hpp"
#include "router/verify/random_requests.hpp"
#include "router/verify/stated_query.hpp"
#include "router/verify/timed_dijkstra.hpp"

namespace sidestep {
namespace {

/// Requests share their rules in groups, since customising the core for new rules is slow.
constexpr std::size_t requests_per_group = 20;
/// A table's diagonal is compared with Dijkstra, and a corner of this size with routes.
constexpr std::size_t corner_side = 4;

struct RequestGroup {
    StatedRules stated;
    MetricChoice metric;
    std::vector<Waypoint> sources;
    std::vector<Waypoint> targets;
};

std::string describe(Coordinate point) { return fmt::format("{:.7f},{:.7f}", point.lon(), point.lat()); }

/// The end of a URL that repeats the request.
std::string describe(const Catalog& catalog, const RequestGroup& group, Coordinate from, Coordinate to) {
    const StatedRules& stated = group.stated;
    std::string text = fmt::format("{}/{};{}?metric={}&", catalog.vehicles[stated.vehicle].name,
                                   describe(from), describe(to), catalog.metrics[group.metric.metric].name);
    if (stated.time)
        text += fmt::format("{}={}&", stated.time->is_arrival ? "arrive_by" : "depart_at",
                            text::percent_encoded(iso_time_text(stated.time->moment, {})));
    for (std::size_t label = 0; label < catalog.labels.size(); ++label)
        if (stated.avoid[label] || stated.allow[label])
            text +=
                fmt::format("{}={}&", stated.avoid[label] ? "avoid" : "allow", catalog.labels[label].name);
    for (const Dimension dimension : dimensions)
        text += fmt::format("{}={}&", name_of(dimension), stated.size[dimension]);
    for (const std::string_view name : text::split(Hazmat::names, '|'))
        if (Hazmat::parse(name).value_or(Hazmat{}).traits() == stated.load.hazmat.traits())
            text += fmt::format("hazmat={}&", name);
    text += fmt::format("trailer={}&", stated.load.has_trailer);
    for (const auto& [label, factor] : stated.discourage)
        text += fmt::format("discourage={}:{}&", catalog.labels[label].name, factor);
    for (const OsmId way : stated.avoid_ways) text += fmt::format("avoid_ways={}&", way);
    if (!stated.avoid_area.empty()) text += "avoid_area=";
    for (const Coordinate corner : stated.avoid_area) text += describe(corner) + ',';
    text.pop_back();
    return text;
}

/// Asks the fast searches for a group's requests, and keeps the first problem with each.
class GroupVerifier {
public:
    GroupVerifier(const Engine& engine, const RequestGroup& group)
        : engine_{engine.under(group.metric)},
          group_{group},
          judge_{engine_.catalog(), engine_.graph(), group.stated},
          problems_(group.sources.size()) {
        if (group.stated.time) timed_judge_.emplace(engine_.catalog(), engine_.graph(), group.stated);
        for (std::size_t request = 0; request < problems_.size(); ++request)
            expected_.push_back(judged_weight(group.sources[request], group.targets[request]));
    }

    Verification run() && {
        check(StatedQuery{engine_, group_.stated}.query(), "the hierarchy");
        const Engine caching{engine_.dataset()};
        const StatedQuery customised{caching.under(group_.metric), group_.stated};
        customised.bring_into_cache();
        check(customised.query(), "the cached hierarchy");

        Verification result{.queries = problems_.size()};
        for (std::size_t request = 0; request < problems_.size(); ++request) {
            result.routes += expected_[request] != unreachable;
            if (problems_[request].empty()) continue;
            result.disagreements.push_back(describe(engine_.catalog(), group_,
                                                    group_.sources[request].location,
                                                    group_.targets[request].location) +
                                           ": " + problems_[request]);
        }
        return result;
    }

private:
    Weight judged_weight(const Waypoint& from, const Waypoint& to) const {
        return timed_judge_ ? timed_judge_->cost(from, to).weight : judge_.weight(from, to);
    }

    void check(const Query& query, std::string_view search) {
        const std::size_t count = problems_.size();
        for (std::size_t request = 0; request < count; ++request) check_route(query, search, request);
        check_table(query);
    }

    void check_route(const Query& query, std::string_view search, std::size_t request) {
        std::array ends{group_.sources[request], group_.targets[request]};
        const auto route = find_route(query, ends, false);
        const Weight weight = route ? route->front().cost.weight : unreachable;
        // Where a request has no route, a search may move its waypoints to connected roads.
        if (expected_[request] == unreachable && route) {
            expected_[request] = ends[0].location == ends[1].location ? 0 : judged_weight(ends[0], ends[1]);
        }
        // Of two paths that weigh the same, perhaps only one gets past a timed ban, and the reference may
        // have kept the other. So a lighter route is accepted, and `fault_in` checks it.
        if (timed_judge_) expected_[request] = std::min(expected_[request], weight);
        check_weight(search, request, weight);
        if (!route || ends[0].location == ends[1].location) return;
        const std::string fault = timed_judge_ ? timed_judge_->fault_in(route->front(), ends[0], ends[1])
                                               : judge_.fault_in(route->front(), ends[0], ends[1]);
        if (!fault.empty()) note(request, fmt::format("{} gives a wrong path: {}", search, fault));
    }

    void check_table(const Query& query) {
        std::vector<Waypoint> rows = group_.sources;
        std::vector<Waypoint> columns = group_.targets;
        const std::size_t side = rows.size();
        const std::vector<Cost> table = find_table(query, rows, columns);
        for (std::size_t at = 0; at < side; ++at) check_weight("the table", at, table[at * side + at].weight);
        for (std::size_t row = 0; row < std::min(side, corner_side); ++row)
            for (std::size_t column = 0; column < std::min(side, corner_side); ++column)
                if (row != column && group_.sources[row].location != group_.targets[column].location)
                    check_cell(query, row, column, table[row * side + column]);
    }

    /// A cell must weigh what its route does. Its duration and length may be those of another path of that
    /// weight, so they are not compared.
    void check_cell(const Query& query, std::size_t row, std::size_t column, Cost cell) {
        std::array ends{group_.sources[row], group_.targets[column]};
        const auto route = find_route(query, ends, false);
        if (const Weight weight = route ? route->front().cost.weight : unreachable; cell.weight != weight)
            note(row, fmt::format("to {}, the table gives weight {} and the route {}",
                                  describe(group_.targets[column].location), cell.weight, weight));
    }

    void check_weight(std::string_view search, std::size_t request, Weight weight) {
        if (weight != expected_[request])
            note(request, fmt::format("{} gives weight {}, Dijkstra {}", search, weight, expected_[request]));
    }

    void note(std::size_t request, std::string problem) {
        if (problems_[request].empty()) problems_[request] = std::move(problem);
    }

    const Engine& engine_;
    const RequestGroup& group_;
    const PlainDijkstra judge_;
    std::optional<TimedDijkstra> timed_judge_;
    std::vector<std::string> problems_;
    std::vector<Weight> expected_;
};

std::vector<RequestGroup> draw_groups(const Engine& engine, std::size_t queries, std::uint64_t seed) {
    RandomRequests random{engine.catalog(), engine.graph(), seed};
    std::vector<RequestGroup> groups;
    for (std::size_t drawn = 0, empty_groups = 0; drawn < queries && empty_groups < 1000;) {
        RequestGroup group{random.stated_rules()};
        if (groups.size() % 2 == 1) random.add_penalties(group.stated);
        if (groups.size() % 3 == 2) group.stated.time = random.time();
        const auto metrics = engine.dataset().choices_with_variants();
        group.metric = metrics[random.below(metrics.size())];
        const Rules rules = rules_of(engine.catalog(), group.stated);
        while (drawn < queries && group.sources.size() < requests_per_group) {
            auto from = random.waypoint(rules);
            auto to = random.waypoint(rules);
            // A route from a place to itself needs no search.
            if (!from || !to || from->location == to->location) break;
            group.sources.push_back(std::move(*from));
            group.targets.push_back(std::move(*to));
            ++drawn;
        }
        empty_groups = group.sources.empty() ? empty_groups + 1 : 0;
        if (empty_groups == 0) groups.push_back(std::move(group));
    }
    return groups;
}

}  // namespace

Verification verify_searches(const Dataset& dataset, std::size_t queries, std::uint64_t seed,
                             Progress& progress) {
    // Without a cache, every search crosses the flat core.
    const Engine engine{dataset, {.cache_bytes = 0}};
    const std::vector<RequestGroup> groups = draw_groups(engine, queries, seed);
    progress.begin("Comparing with Dijkstra", queries);
    Verification total;
    std::mutex mutex;
    tbb::parallel_for(std::size_t{0}, groups.size(), [&](std::size_t group) {
        const Verification part = GroupVerifier{engine, groups[group]}.run();
        const std::lock_guard lock{mutex};
        total.queries += part.queries;
        total.routes += part.routes;
        total.disagreements.insert(total.disagreements.end(), part.disagreements.begin(),
                                   part.disagreements.end());
        progress.reach(total.queries);
    });
    return total;
}

}  // namespace sidestep
