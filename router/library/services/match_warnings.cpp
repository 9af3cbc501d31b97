#include "router/library/services/match_warnings.hpp"

#include "base/util/strings.hpp"
#include "router/search/match/observations.hpp"

namespace sidestep {
namespace {

/// The labels that keep the vehicle out, as in " (private)".
std::string banning_labels(const Query& query, const Labels& labels) {
    const Catalog& catalog = query.catalog();
    const Flags banning = labels.flags() & query.rules.untimed_through.avoided();
    std::vector<std::string_view> names;
    for (std::size_t label = 0; label < catalog.labels.size(); ++label)
        if (const Vehicle& vehicle = catalog.vehicles[query.rules.vehicle];
            vehicle.avoids[label] && banning.intersects(vehicle.label_flags[label]))
            names.emplace_back(catalog.labels[label].name);
    return names.empty() ? "" : fmt::format(" ({})", text::listed(names));
}

std::string described(const Query& query, const Violation& violation) {
    const Graph& graph = query.graph();
    const Way& way = graph.way_of(violation.node);
    const std::string_view name = graph[way.name].empty() ? graph[way.ref] : graph[way.name];
    const std::string road = name.empty() ? "an unnamed road" : std::string{name};
    const std::string labels = banning_labels(query, violation.labels);
    if (!query.rules.time &&
        violation.labels.flags().intersects(query.catalog().timed_flags & query.rules.through.avoided()))
        return fmt::format("uses {}, which is forbidden at some times, and no timestamps give the date",
                           road);
    switch (violation.kind) {
        case Violation::Kind::one_way: return fmt::format("goes against the one-way of {}", road);
        case Violation::Kind::turn: return fmt::format("passes a turn ban or a barrier onto {}", road);
        case Violation::Kind::closure: return fmt::format("uses {}, which a speed file closes", road);
        case Violation::Kind::timed: return fmt::format("uses {} at a time when that is forbidden", road);
        case Violation::Kind::no_through: return fmt::format("takes {} as a way through{}", road, labels);
        case Violation::Kind::ban: break;
    }
    return labels.empty() ? fmt::format("uses {}, which is closed to a vehicle of its size or load", road)
                          : fmt::format("uses {}, which is closed to it{}", road, labels);
}

void add_violations(const Query& query, const Matching& matching, std::vector<Warning>& warnings) {
    const auto& violations = matching.violations;
    for (std::size_t first = 0, end = 0; first < violations.size(); first = end) {
        end = first + 1;
        if (!violations[first]) continue;
        const Violation& violation = *violations[first];
        for (std::size_t leg = end; leg < violations.size(); ++leg)
            if (violations[leg] && violations[leg]->kind == violation.kind)
                end = leg + 1;
            else if (matching.route[leg].cost.length > 0)
                break;
        warnings.push_back(
            {warning_code::violation,
             fmt::format("From coordinate {} to {}, the vehicle {}. The matching follows the trace: "
                         "either the driver broke the rule, or the map is wrong.",
                         matching.points[first], matching.points[end], described(query, violation)),
             matching.points[first]});
    }
}

std::string_view cause_of_gap(std::span<const TracePoint> part, bool is_pause) {
    if (is_pause) return "the trace pauses there. With gaps=ignore, a route fills the pause";
    for (std::size_t at = 1; at < part.size() && part[at].time; ++at)
        if (metres_between(part[at - 1].stop.location, part[at].stop.location) >
            usual_top_speed * std::max(1.0, *part[at].time - *part[at - 1].time) + part[at].search_radius())
            return "the trace jumps further than a vehicle can go in the time";
    return "no road that the request allows fits the trace";
}

}  // namespace

void add_match_warnings(const Query& query, std::span<const TracePoint> trace,
                        std::span<const Matching> matchings, std::vector<Warning>& warnings) {
    constexpr std::size_t max_warnings = 100;
    // A vehicle may begin, end or rest a little way off the road.
    constexpr double harmless_metres = 100;
    const std::size_t limit = warnings.size() + max_warnings;
    std::size_t from = 0;
    for (std::size_t number = 0; number <= matchings.size() && warnings.size() < limit; ++number) {
        const Matching* next = number < matchings.size() ? &matchings[number] : nullptr;
        const std::size_t to = next != nullptr ? next->points.front() : trace.size() - 1;
        const double metres = metres_between(
            number > 0 ? matchings[number - 1].waypoints.back().location : trace[from].stop.location,
            next != nullptr ? next->waypoints.front().location : trace[to].stop.location);
        const bool is_pause = next != nullptr && next->follows_pause;
        if ((from < to && metres > harmless_metres) || (number > 0 && next != nullptr && !is_pause))
            warnings.push_back(
                {warning_code::trace_gap,
                 fmt::format("No matching covers the {:.0f} m from coordinate {} to {}: {}.", metres, from,
                             to, cause_of_gap(trace.subspan(from, to + 1 - from), is_pause)),
                 from, metres});
        if (next == nullptr) break;
        add_violations(query, *next, warnings);
        from = next->points.back();
    }
    if (warnings.size() > limit) warnings.resize(limit);
}

}  // namespace sidestep
