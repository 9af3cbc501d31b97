#include "router/library/services/checked_request.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "base/util/strings.hpp"
#include "router/search/snap/snap.hpp"

namespace sidestep {
namespace {

/// How badly a dataset fits a sample of the stops. Each stop with no road within 1 km adds 1 km, plus its
/// distance from the dataset's bounds.
double misfit_of(const Engine& engine, std::size_t vehicle, std::span<const Location> stops) {
    constexpr double near_metres = 1000;
    constexpr std::size_t max_samples = 8;
    double metres = 0;
    for (std::size_t at = 0; at < stops.size(); at += 1 + stops.size() / max_samples) {
        if (!is_on_earth({stops[at].lon, stops[at].lat})) continue;
        const Coordinate place = Coordinate::from_degrees(stops[at].lon, stops[at].lat);
        if (!snap(engine.graph(), Rules{engine.catalog(), vehicle}, {place, near_metres}))
            metres += near_metres + metres_outside(engine.catalog().bounds, place);
    }
    return metres;
}

std::optional<ServedVehicle> find_served_vehicle(const RouterState& router, std::string_view name,
                                                 std::span<const Location> stops) {
    std::vector<ServedVehicle> candidates;
    for (std::size_t dataset = 0; dataset < router.roads.size(); ++dataset)
        if (const auto number = router.infos[dataset].catalog.find_vehicle(name))
            candidates.push_back({dataset, *number});
    const auto rank = [&](const ServedVehicle& candidate) {
        const Engine& engine = router.engine(candidate.dataset);
        const bool is_made_for_it =
            engine.catalog().find_vehicle(engine.catalog().profile) == candidate.number;
        return std::tuple{misfit_of(engine, candidate.number, stops), !is_made_for_it, candidate.number != 0};
    };
    if (candidates.empty()) return std::nullopt;
    return candidates.size() == 1 ? candidates[0] : std::ranges::min(candidates, {}, rank);
}

LabelChoice labels_named(std::string_view option, std::span<const std::string> names,
                         const Catalog& catalog) {
    LabelChoice labels;
    for (const std::string& name : names)
        if (name != "none" || catalog.find_label(name)) labels.set(label_named(option, name, catalog));
    return labels;
}

double checked_size(Dimension dimension, double size, std::vector<Warning>& warnings) {
    // Beyond these, by `Dimension`, a vehicle needs an escort almost anywhere.
    constexpr std::array<double, dimensions.size()> plausible{6, 5, 55, 150, 30};
    if (!std::isfinite(size) || size < 0)
        throw RequestError{error_code::invalid_value, "Option {} takes a number of at least 0, not {}.",
                           name_of(dimension), size};
    if (size > plausible[index(dimension)])
        warnings.push_back(
            {warning_code::implausible_size,
             fmt::format("Option {} is {} {}. For another unit, name it, as in {}.", name_of(dimension), size,
                         unit_of(dimension), size_examples_for(dimension))});
    return size;
}

MetricChoice stated_metric(std::string_view stated, const Dataset& dataset, const Vehicle& vehicle) {
    const Catalog& catalog = dataset.catalog();
    const std::string name = text::lower_case(text::trimmed(stated));
    const auto named = catalog.find_metric(name);
    if (!named && name == "fastest") return {vehicle.metric.speeds, vehicle.metric.speeds};
    if (!named) {
        std::vector<std::string_view> known{"fastest"};
        for (const std::string_view other : catalog.metric_names())
            if (other != known.front()) known.push_back(other);
        throw RequestError{
            error_code::invalid_value, "Unknown metric {}. The metrics are: {}.{}", text::quoted(stated),
            text::listed(known),
            catalog.gaps.contains(Gap::metric_names) ? " For more, extract the map again." : ""};
    }
    if (!dataset.is_prepared(*named))
        throw RequestError{
            error_code::invalid_value,
            "The metric {0} is not prepared. Add it to --metrics of `sidestep contract` or `sidestep serve`.",
            catalog.metrics[*named].name};
    return {*named, catalog.metrics[*named].minimises_distance ? vehicle.metric.speeds : *named};
}

/// The engine for the request's metric. If the vehicle's own is not prepared, it takes another and warns.
const Engine& engine_for(std::string_view metric, const Engine& any, const Vehicle& vehicle, const Load& load,
                         const Deadline& deadline, std::vector<Warning>& warnings) {
    const MetricChoice wanted = vehicle.under_own_limits(
        metric.empty() ? vehicle.metric : stated_metric(metric, any.dataset(), vehicle), load.has_trailer);
    const Engine& engine = any.under(wanted, deadline);
    const std::vector<Metric>& metrics = any.catalog().metrics;
    if (engine.metric().metric != wanted.metric)
        warnings.push_back(
            {warning_code::metric_not_prepared,
             fmt::format(
                 "The vehicle's metric {} is not prepared, so this answer is by {}. Add it to --metrics.",
                 metrics[wanted.metric].name, metrics[engine.metric().metric].name)});
    else if (engine.metric().speeds != wanted.speeds)
        throw RequestError{
            error_code::invalid_value,
            "The metric {} has durations for the profile's first two metrics only, and this vehicle's is {}.",
            metrics[wanted.metric].name, metrics[wanted.speeds].name};
    return engine;
}

/// The request's time of travel. A local time is read as UTC until `set_stops` finds its zone.
std::optional<TravelTime> checked_time(const RoutingRules& asked) {
    if (asked.depart_at && asked.arrive_by)
        throw RequestError{error_code::invalid_options, "Give depart_at or arrive_by, not both."};
    const std::optional<StatedTime>& stated = asked.arrive_by ? asked.arrive_by : asked.depart_at;
    if (!stated) return std::nullopt;
    if (!is_plausible(*stated))
        throw RequestError{error_code::invalid_value, "A time of travel must lie in the years 1900 to 2999."};
    return TravelTime{
        UtcTime{stated->local.time_since_epoch() - stated->offset.value_or(std::chrono::seconds{0})},
        asked.arrive_by.has_value()};
}

/// The result is in the order of the labels, so that equal rules share a core however they were written.
std::vector<Discouraged> checked_discouraged(const RoutingRules& asked, const Rules& rules,
                                             const Catalog& catalog) {
    const Vehicle& vehicle = catalog.vehicles[rules.vehicle];
    std::map<std::size_t, double> factors;
    for (const auto& [name, factor] : asked.discourage) {
        if (std::isnan(factor) || factor < 1 || factor > max_discourage_factor)
            throw RequestError{error_code::invalid_value,
                               "Option discourage takes a number from 1 to {}, not {}.",
                               max_discourage_factor, factor};
        double& known = factors[label_named("discourage", name, catalog)];
        known = std::max(known, factor);
    }
    for (const auto& [label, factor] : vehicle.discourages)
        if (!rules.allowed[label]) factors.try_emplace(label, factor);
    return discouraged_for(vehicle, factors);
}

std::size_t checked_point_count(const Area& area, std::size_t number) {
    const auto is_ring = [](const Ring& ring) {
        return ring.size() >= 3 && std::ranges::all_of(ring, [](Coordinate at) {
                   return is_on_earth({at.lon(), at.lat()});
               });
    };
    std::size_t count = 0;
    for (const Polygon& polygon : area) {
        if (polygon.empty() || !std::ranges::all_of(polygon, is_ring))
            throw RequestError{error_code::invalid_value,
                               "Option avoid_area {} needs three or more points on the Earth in each ring.",
                               number};
        for (const Ring& ring : polygon) count += ring.size();
    }
    return count;
}

/// Returns whether the area touches the map. Throws if it misses the map only because its coordinates are
/// swapped or its edges cross the 180th meridian.
bool check_area_on_map(const Area& area, std::size_t number, Box map) {
    // The bounds of a map across the 180th meridian stop short of it on both sides.
    if (std::int64_t{map.max.x} - map.min.x > half_turn) {
        map.min.x = -half_turn;
        map.max.x = half_turn;
    }
    bool touches = false;
    for (const Polygon& polygon : area) {
        Box corners;
        for (const Coordinate corner : polygon.front()) corners.extend(corner);
        const bool may_wrap = std::int64_t{corners.max.x} - corners.min.x > half_turn;
        const std::vector<Box> boxes =
            may_wrap ? Region{std::span{&polygon, 1}}.boxes() : std::vector{corners};
        if (std::ranges::any_of(boxes, [&](const Box& box) { return box.intersects(map); }))
            touches = true;
        else if (may_wrap && corners.intersects(map))
            throw RequestError{
                error_code::invalid_value,
                "Option avoid_area {} lies off the map, because its edges go the short way, across "
                "the 180th meridian. Add corners between them, or split it at that meridian.",
                number};
        else if (std::ranges::any_of(boxes, [&](const Box& box) { return is_swapped(box, map); }))
            throw RequestError{error_code::invalid_value, "Option avoid_area {} {}.", number, swapped_advice};
    }
    return touches;
}

}  // namespace

ServedVehicle choose_vehicle(const RouterState& router, std::string_view name,
                             std::span<const Location> stops) {
    const std::string lowered = text::lower_case(name);
    auto found = find_served_vehicle(router, lowered, stops);
    if (!found && lowered == "driving" && !router.infos.empty())
        found = find_served_vehicle(router, router.infos.front().catalog.vehicles.front().name, stops);
    if (found) return *found;
    std::vector<std::string_view> known;
    for (const DatasetInfo& dataset : router.infos)
        for (const Vehicle& vehicle : dataset.catalog.vehicles)
            if (std::ranges::count(known, vehicle.name) == 0) known.emplace_back(vehicle.name);
    throw RequestError{error_code::invalid_value, "Unknown vehicle {}. The vehicles are: {}.",
                       text::quoted(name), text::listed(known)};
}

std::size_t label_named(std::string_view option, std::string_view name, const Catalog& catalog) {
    if (const auto label = catalog.find_label(label_name_of(name))) return *label;
    std::vector<std::string_view> known(catalog.labels.size());
    std::ranges::transform(catalog.labels, known.begin(), &LabelName::name);
    throw RequestError{error_code::invalid_value, "Unknown label {} in option {}. The labels are: {}.",
                       text::quoted(name), option, text::listed(known)};
}

CheckedRequest CheckedRequest::of(const RouterState& router, const RoutingRules& asked,
                                  std::span<const Location> stops, const Deadline& deadline) {
    const ServedVehicle served = choose_vehicle(router, asked.vehicle, stops);
    const std::shared_ptr<LiveRoads>& roads = router.roads[served.dataset];
    const std::shared_ptr<const Engine> owner =
        asked.traffic ? roads->stored() : roads->lifted().without_traffic(deadline);
    const Catalog& catalog = owner->catalog();
    const Vehicle& vehicle = catalog.vehicles[served.number];

    std::vector<Warning> warnings;
    Size size = vehicle.size;
    std::bitset<dimensions.size()> stated_sizes;
    for (const auto& [dimension, value] : asked.size) {
        size[dimension] = checked_size(dimension, value, warnings);
        stated_sizes.set(index(dimension));
    }
    const Load load{asked.hazmat.value_or(vehicle.load.hazmat),
                    asked.trailer.value_or(vehicle.load.has_trailer)};
    const LabelChoice avoided = labels_named("avoid", asked.avoid, catalog);
    const Engine& engine = engine_for(asked.metric, *owner, vehicle, load, deadline, warnings);
    const std::optional<TravelTime> time = checked_time(asked);
    const std::optional<StatedTime>& stated = asked.arrive_by ? asked.arrive_by : asked.depart_at;

    CheckedRequest request{
        .engine = {owner, &engine},
        .rules = {catalog, served.number, avoided, labels_named("allow", asked.allow, catalog), size, load,
                  time},
        .deadline = &deadline,
        .stated_sizes = stated_sizes,
        .snapping = asked.snapping.value_or(vehicle.snapping),
        .local_time = stated && !stated->offset ? std::optional{stated->local} : std::nullopt,
        .warnings = std::move(warnings),
        .roads = asked.traffic ? roads : nullptr,
        .road_state = asked.traffic ? roads->state() : nullptr};
    request.now = present_time();
    if (request.rules.time) request.rules.time->now = request.now;
    if (asked.trailer == true) request.refuse_if_lacking(Gap::trailer_bans);
    if (load.hazmat.any()) request.refuse_if_lacking(Gap::hazmat_bans);
    if (time) request.warn_if_lacking(Gap::times);
    return request;
}

void CheckedRequest::set_roads(std::chrono::duration<double> longest) {
    if (!road_state) return;
    if (rules.time && rules.time->is_implied) rules.time.reset();
    const TravelTime time = rules.time.value_or(TravelTime{.moment = now, .is_implied = true, .now = now});
    // Few lengths of window are used, so that requests share their engines.
    const bool has_clock = longest.count() > 0;
    std::chrono::milliseconds length = std::chrono::minutes{has_clock ? 15 : 0};
    while (length < longest && length < std::chrono::days{1000}) length += length / 2;
    window = time.is_arrival ? TimeWindow{time.moment - length, time.moment}
                             : TimeWindow{time.moment, time.moment + length};
    has_live_speeds |= std::chrono::abs(time.moment - now) < live_speeds_end;
    set_engine(road_state->engine_for({window, has_live_speeds, has_clock}));
    if (has_clock && road_state->works()->time_to_switch(now, Direction::forward)) rules.time = time;
}

bool CheckedRequest::allow_longer_trip(double ticks, bool lacks_route) {
    if (!road_state || !rules.time) return false;
    const std::chrono::duration<double> allowed = window.last - window.first;
    const std::chrono::duration<double> found{catalog().to_seconds(ticks)};
    if (rules.time->is_arrival && !has_live_speeds && road_state->hierarchies()[1].open &&
        rules.time->moment > now && rules.time->moment - found < now + live_speeds_end) {
        has_live_speeds = true;
        set_roads(std::max(2 * found, allowed));
        return true;
    }
    if (!lacks_route && found <= allowed) return false;
    const auto longest = std::chrono::ceil<std::chrono::milliseconds>(
        std::max(2 * found, lacks_route ? 8 * allowed : allowed));
    const auto is_outlasted = [&](const RoadSpeed& row) {
        return row.holds_throughout(window.first, window.last) &&
               !(rules.time->is_arrival ? row.holds_throughout(window.last - longest, window.last)
                                        : row.holds_throughout(window.first, window.first + longest));
    };
    if (std::ranges::none_of(road_state->works()->rows(), is_outlasted)) return false;
    set_roads(longest);
    return true;
}

void CheckedRequest::set_roads_during(TimeWindow driven) {
    if (!roads) return;
    // A closure with no times describes the present, and may be younger than the trip.
    const bool is_present = driven.last > now - std::chrono::minutes{10};
    has_live_speeds = driven.last > now - live_speeds_end && driven.first < now + live_speeds_end;
    const bool rows_switch = road_state && !road_state->works()->key_of(driven).is_steady();
    if (road_state) set_engine(road_state->engine_for({driven, has_live_speeds, rows_switch, is_present}));
    if (!is_present && !rows_switch && graph().layer == nullptr)
        set_engine(roads->lifted().without_closures(*deadline));
}

void CheckedRequest::set_penalties(const RoutingRules& asked, const RequestLimits& limits) {
    constexpr std::size_t max_warnings = 100;
    std::vector<Discouraged> discouraged = checked_discouraged(asked, rules, catalog());
    std::vector<Polygon> polygons;
    std::size_t points = 0;
    for (std::size_t number = 0; number < asked.avoid_areas.size(); ++number) {
        const Area& area = asked.avoid_areas[number];
        check_area_points(points += checked_point_count(area, number), limits.area_points);
        if (!check_area_on_map(area, number, catalog().bounds) && warnings.size() < max_warnings)
            warnings.push_back(
                {warning_code::area_off_map, fmt::format("Option avoid_area {} lies off the map.", number)});
        polygons.insert(polygons.end(), area.begin(), area.end());
    }
    if (polygons.empty() && discouraged.empty() && asked.avoid_ways.empty()) return;
    Penalties found = polygons.empty() ? Penalties{} : engine->closures().close_area(polygons, *deadline);
    if (!asked.avoid_ways.empty()) close_ways(asked.avoid_ways, found);
    found.discouraged = std::move(discouraged);
    penalties = std::make_shared<const Penalties>(std::move(found));
    areas = std::make_shared<const std::vector<Area>>(asked.avoid_areas);
}

void CheckedRequest::close_ways(std::span<const OsmId> ways, Penalties& found) {
    constexpr std::size_t max_ways = 10'000;
    refuse_if_lacking(Gap::way_ids);
    if (ways.size() > max_ways)
        throw RequestError{error_code::too_big, "Option avoid_ways has {} ways, and the limit is {}.",
                           ways.size(), max_ways};
    if (std::ranges::count(ways, 0) > 0)
        throw RequestError{error_code::invalid_value, "Option avoid_ways has 0, which is the id of no way."};
    if (const std::vector<OsmId> unknown = engine->closures().close_ways(ways, found); !unknown.empty())
        warnings.push_back(
            {warning_code::no_effect,
             fmt::format("Option avoid_ways names the way {}{}, which this dataset has no road for.",
                         unknown.front(),
                         unknown.size() > 1 ? fmt::format(" and {} more", unknown.size() - 1) : "")});
}

void CheckedRequest::set_closures(const RoutingRules& asked, const RequestLimits& limits) {
    set_penalties(asked, limits);
    if (penalties && !penalties->discouraged.empty())
        penalties = std::make_shared<const Penalties>(penalties->closures_alone());
    if (!asked.discourage.empty())
        warnings.push_back({warning_code::no_effect,
                            "Option discourage changes weights, which this service does not use. To keep off "
                            "such roads, use avoid."});
}

void CheckedRequest::refuse_if_lacking(Gap gap) const {
    if (catalog().gaps.contains(gap))
        throw RequestError{error_code::invalid_value, "This dataset {}.", describe(gap)};
}

void CheckedRequest::warn_if_lacking(Gap gap) {
    if (catalog().gaps.contains(gap))
        warnings.push_back({warning_code::no_effect, fmt::format("This dataset {}.", describe(gap))});
}

void check_area_points(std::size_t count, std::size_t max) {
    if (count > max)
        throw RequestError{error_code::too_big,
                           "Option avoid_area has more than the limit of {} points. Simplify the areas.",
                           max};
}

}  // namespace sidestep
