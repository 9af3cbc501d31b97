#include "router/library/services/itinerary.hpp"

#include "base/geo/douglas_peucker.hpp"
#include "base/util/strings.hpp"
#include "base/util/unicode.hpp"
#include "dataset/graph/road_time_zone.hpp"
#include "router/guidance/directions.hpp"
#include "router/guidance/words/voice.hpp"
#include "router/search/route/route.hpp"

namespace sidestep {
namespace {

/// The costs of a path's nodes and turns, alternating as in `timed_costs`, even if that is empty.
std::vector<Cost> costs_along(const Query& query, const Path& path) {
    if (!path.timed_costs.empty()) return path.timed_costs;
    const Costing costing{query.graph(), query.penalties};
    std::vector<Cost> costs;
    for (std::size_t at = 0; at < path.nodes.size(); ++at) {
        const NodePart part = part_of(query.graph(), path, at);
        if (at > 0)
            costs.push_back(
                costing.of(query.graph().turn_between(path.nodes[at - 1], part.node).value_or(Turn{})));
        costs.push_back(costing.of(part.node, part.from, part.to));
    }
    return costs;
}

/// Appends `next` to `path` if it begins at the position where `path` ends. After turning round it does not.
bool try_to_join(const Query& query, Path& path, const Path& next) {
    if (path.nodes.back() != next.nodes.front() || path.end_offset != next.start_offset) return false;
    if (!path.timed_costs.empty() || !next.timed_costs.empty()) {
        if (path.timed_costs.empty()) path.timed_costs = costs_along(query, path);
        const std::vector<Cost> further = costs_along(query, next);
        path.timed_costs.back() = path.timed_costs.back() + further.front();
        path.timed_costs.insert(path.timed_costs.end(), further.begin() + 1, further.end());
    }
    path.nodes.insert(path.nodes.end(), next.nodes.begin() + 1, next.nodes.end());
    path.end_offset = next.end_offset;
    path.cost = path.cost + next.cost;
    path.labels = join(path.labels, next.labels);
    return true;
}

/// Joins a leg's paths across the stops that end no leg, except where the route turns round at one.
FoundRoute without_passed_stops(const Query& query, RouteView leg) {
    FoundRoute joined;
    for (std::size_t at = 0; at < leg.paths.size(); ++at) {
        if (at > 0 && try_to_join(query, joined.paths.back(), leg.paths[at])) continue;
        joined.paths.push_back(leg.paths[at]);
        joined.waypoints.push_back(leg.waypoints[at]);
    }
    joined.waypoints.push_back(leg.waypoints.back());
    return joined;
}

/// Appends a leg's points to `line`, and its start too if `line` is empty.
void append_line(const Graph& graph, RouteView leg, std::vector<Coordinate>& line) {
    constexpr std::size_t usual_points_per_node = 8;
    if (line.empty()) {
        line.reserve(usual_points_per_node * leg.paths.front().nodes.size());
        line.push_back(leg.waypoints.front().location);
    }
    for (std::size_t at = 0; at < leg.paths.size(); ++at) {
        const std::size_t before = line.size();
        append_coordinates(graph, leg.paths[at], line);
        // Clients find a leg's end on the line by its exact location, so each path ends with that point,
        // even if it does not move.
        if (line.size() > before) line.pop_back();
        line.push_back(leg.waypoints[at + 1].location);
    }
}

void mark_classes(const Query& query, std::span<Intersection> intersections) {
    const Catalog& catalog = query.catalog();
    for (std::size_t number = 0; number < Intersection::class_names.size(); ++number) {
        Flags flags;
        for (std::size_t label = 0; label < catalog.labels.size(); ++label)
            if (const LabelName& known = catalog.labels[label];
                Intersection::class_names[number] ==
                (known.open_at_ends ? "restricted" : std::string_view{known.name}))
                flags |= catalog.vehicles[query.rules.vehicle].label_flags[label];
        for (Intersection& intersection : intersections)
            intersection.classes[number] = intersection.flags.intersects(flags);
    }
}

/// Sets the departure and arrival of an itinerary and of its legs.
void set_times(const Query& query, RouteView route, std::span<const std::size_t> leg_ends,
               std::uint64_t delay, Itinerary& itinerary) {
    const Clock clock = query.clock();
    const TravelTime time = query.rules.time.value_or(TravelTime{});
    const std::uint64_t whole = ticks_of_journey(query.catalog(), route.waypoints, route.paths);
    std::uint64_t passed = 0;
    const auto time_at = [&](const Waypoint& waypoint) {
        const UtcTime then = clock.after(time.moment, delay + (time.is_arrival ? whole - passed : passed));
        return ZonedTime{
            then, time_zone_of(query.graph(), waypoint.road, waypoint.location).period_at(then).offset};
    };
    for (std::size_t at = 0, leg = 0; at < route.paths.size(); ++at) {
        if (!itinerary.legs[leg].departure) itinerary.legs[leg].departure = time_at(route.waypoints[at]);
        passed += route.paths[at].cost.duration;
        if (leg_ends.empty() || leg_ends[leg + 1] == at + 1)
            itinerary.legs[leg++].arrival = time_at(route.waypoints[at + 1]);
        passed += service_ticks_of(query.catalog(), route.waypoints[at + 1].stop);
    }
    itinerary.departure = itinerary.legs.front().departure;
    itinerary.arrival = itinerary.legs.back().arrival;
}

}  // namespace

ItineraryMaker::ItineraryMaker(CheckedRequest& request, const RouteDetail& detail, const Languages& languages)
    : request_{request}, detail_{detail} {
    if (detail.annotations.ways) request.warn_if_lacking(Gap::way_ids);
    if (detail.annotations.maxspeed) request.warn_if_lacking(Gap::speed_limits);
    if (!detail.instructions && !detail.voice && !detail.banners) return;
    language_ = languages.find(detail.language);
    if (language_ != nullptr) return;
    // An app sends its phone's language, and a driver is better served by English than by an error.
    language_ = languages.find("en");
    request.warnings.push_back(
        {warning_code::unknown_language,
         fmt::format("There is no language {}, so the directions are in English. The languages are: {}.",
                     text::quoted(detail.language), text::listed(languages.codes()))});
}

Itinerary ItineraryMaker::make(RouteView route, std::span<const std::size_t> leg_ends,
                               std::uint64_t delay) const {
    const Query query = request_.query_without_penalties();
    const Graph& graph = query.graph();
    const TotalCost total = total_cost_of(route.paths);
    Itinerary itinerary{{query.travel_of(total)}};

    const std::size_t count = leg_ends.empty() ? route.paths.size() : leg_ends.size() - 1;
    std::vector<std::size_t> ends_on_line{0};
    itinerary.legs.reserve(count);
    for (std::size_t number = 0; number < count; ++number) {
        query.deadline.check();
        const std::size_t first = leg_ends.empty() ? number : leg_ends[number];
        const std::size_t size = leg_ends.empty() ? 1 : leg_ends[number + 1] - first;
        RouteView part{route.waypoints.subspan(first, size + 1), route.paths.subspan(first, size)};
        Leg& leg = itinerary.legs.emplace_back(Leg{{query.travel_of(total_cost_of(part.paths))}});
        const FoundRoute joined = size > 1 ? without_passed_stops(query, part) : FoundRoute{};
        if (size > 1) part = {joined.waypoints, joined.paths};

        if (detail_.overview != Overview::omitted) {
            append_line(graph, part, itinerary.line);
            ends_on_line.push_back(itinerary.line.size() - 1);
        }
        if (detail_.overview == Overview::by_legs) append_line(graph, part, leg.line);
        if (detail_.steps || language_ != nullptr)
            leg.directions = directions_along(query, part, (number + 1) % count);
        if (detail_.annotations.any()) leg.annotation = annotation_of(query, part, detail_.annotations);
    }
    if (detail_.overview == Overview::simplified) simplify_line(itinerary.line, ends_on_line);

    itinerary.weight_name = query.catalog().metrics[query.engine.metric().metric].weight_name;
    if (detail_.voice) itinerary.voice_locale = language_->locale;
    for (const Waypoint& stop : route.waypoints.subspan(1, route.paths.size() - 1))
        itinerary.service_time += stop.stop.service_time;
    if (query.rules.time && !query.rules.time->is_implied)
        set_times(query, route, leg_ends, delay, itinerary);
    itinerary.labels = label_lengths(query, route.paths);
    itinerary.countries = country_lengths(query, route.paths);
    return itinerary;
}

/// `stop_number` is that of the stop at the leg's end, from 1, or 0 for the route's destination.
Directions ItineraryMaker::directions_along(const Query& query, RouteView leg,
                                            std::size_t stop_number) const {
    Directions directions = find_directions(query, leg.paths, leg.waypoints);
    directions.dataset = request_.engine;
    mark_classes(query, directions.intersections);
    for (std::size_t at = 0; at < directions.steps.size(); ++at) {
        Step& step = directions.steps[at];
        step.travel = query.travel_of(step.cost);
        step.mode_name = mode_name(query.catalog(), step.mode);
        if (language_ == nullptr) continue;
        const Narrator narrator{*language_, directions.steps, stop_number};
        const Announcer announcer{narrator, query.catalog(), detail_.voice_units};
        step.instruction = capitalised(narrator.instruction(at));
        if (detail_.voice) step.voice = announcer.along(at);
        if (detail_.banners) step.banners = announcer.banners_along(directions, at);
    }
    return directions;
}

}  // namespace sidestep
