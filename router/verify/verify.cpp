#include "router/verify/verify.hpp"

#include <fmt/core.h>
#include <tbb/parallel_for.h>

#include <mutex>

#include "router/search/route/path_finder.hpp"
#include "router/search/table/table.hpp"
#include "router/verify/plain_dijkstra.hpp"
#include "router/verify/random_requests.hpp"

namespace sidestep {
namespace {

/// Requests share their rules in groups, since a core is contracted for each set of rules.
constexpr std::size_t requests_per_group = 20;

struct RequestGroup {
    Rules rules;
    std::vector<Waypoint> sources;
    std::vector<Waypoint> targets;
};

std::string describe(const Catalog& catalog, const Rules& rules, const Waypoint& from, const Waypoint& to) {
    std::string text =
        fmt::format("{}/{:.7f},{:.7f};{:.7f},{:.7f}?", catalog.vehicles[rules.vehicle].name,
                    from.location.lon(), from.location.lat(), to.location.lon(), to.location.lat());
    for (std::size_t label = 0; label < catalog.labels.size(); ++label)
        if (rules.avoided[label] || rules.allowed[label])
            text +=
                fmt::format("{}={}&", rules.avoided[label] ? "avoid" : "allow", catalog.labels[label].name);
    for (const Dimension dimension : dimensions)
        text += fmt::format("{}={}&", name_of(dimension), rules.size[dimension]);
    text.pop_back();
    return text;
}

std::string judge(const Query& query, const FilteredHierarchy& layers, const Terminal& source,
                  const Terminal& target, Weight expected) {
    const auto found = PathFinder::of_this_thread().find(query, layers, source, target);
    const Weight weight = found ? found->path.cost.weight : unreachable;
    const char* search = layers.top() != nullptr ? "the contracted core" : "the hierarchy";
    if (weight != expected) return fmt::format("{} gives weight {}, Dijkstra {}", search, weight, expected);
    const std::string fault = found ? fault_in(found->path, query, source, target) : "";
    return fault.empty() ? fault : fmt::format("{} gives a wrong path: {}", search, fault);
}

Verification verify_group(const Engine& engine, RequestGroup group) {
    const Query query{engine, group.rules};
    const Filter& filter = group.rules.through;
    const FilteredHierarchy flat{engine.hierarchy(), filter, nullptr};
    const FilteredHierarchy contracted{engine.hierarchy(), filter,
                                       std::make_shared<ContractedCore>(engine.hierarchy(), filter)};
    auto rows = group.sources;
    auto columns = group.targets;
    const std::vector<Cost> table = find_table(query, rows, columns);

    Verification result{.queries = rows.size()};
    for (std::size_t request = 0; request < rows.size(); ++request) {
        const Waypoint& from = group.sources[request];
        const Waypoint& to = group.targets[request];
        const auto source = Terminal::at(engine.graph(), group.rules, from.departures, Direction::forward);
        const auto target = Terminal::at(engine.graph(), group.rules, to.arrivals, Direction::backward);
        const Weight expected = plain_dijkstra(query, source, target);
        result.routes += expected != unreachable;

        std::string problem = judge(query, flat, source, target, expected);
        if (problem.empty()) problem = judge(query, contracted, source, target, expected);
        // Where there is no route the table may move a waypoint, and so answer another question.
        const Weight cell = table[request * columns.size() + request].weight;
        const bool has_moved =
            rows[request].location != from.location || columns[request].location != to.location;
        if (problem.empty() && cell != expected && !is_same_place(from, to) &&
            (expected != unreachable || !has_moved))
            problem = fmt::format("the table gives weight {}, Dijkstra {}", cell, expected);
        if (!problem.empty())
            result.disagreements.push_back(
                fmt::format("{}: {}", describe(engine.catalog(), group.rules, from, to), problem));
    }
    return result;
}

std::vector<RequestGroup> draw_groups(const Engine& engine, std::size_t queries, std::uint64_t seed) {
    RandomRequests random{engine.catalog(), engine.graph(), seed};
    std::vector<RequestGroup> groups;
    for (std::size_t drawn = 0, barren = 0; drawn < queries && barren < 1000;) {
        RequestGroup group{random.rules()};
        while (drawn < queries && group.sources.size() < requests_per_group) {
            auto from = random.waypoint(group.rules);
            auto to = random.waypoint(group.rules);
            if (!from || !to) break;
            group.sources.push_back(std::move(*from));
            group.targets.push_back(std::move(*to));
            ++drawn;
        }
        barren = group.sources.empty() ? barren + 1 : 0;
        if (barren == 0) groups.push_back(std::move(group));
    }
    return groups;
}

}  // namespace

Verification verify_searches(const Dataset& dataset, std::size_t queries, std::uint64_t seed,
                             Progress& progress) {
    const Engine engine{dataset, {.cache_bytes = 0}};
    const std::vector<RequestGroup> groups = draw_groups(engine, queries, seed);
    progress.begin("Comparing with Dijkstra", queries);
    Verification total;
    std::mutex mutex;
    tbb::parallel_for(std::size_t{0}, groups.size(), [&](std::size_t group) {
        const Verification part = verify_group(engine, groups[group]);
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
