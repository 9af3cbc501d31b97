#pragma once

#include <bitset>
#include <memory>

#include "router/guidance/words/language.hpp"
#include "router/library/router.hpp"
#include "router/live/live_roads.hpp"
#include "router/search/snap/waypoint.hpp"

namespace sidestep {

/// What all copies of a `Router` share.
struct RouterState {
    RouterState(const std::vector<Dataset>& datasets, const RouterOptions& options,
                Languages own_languages = {}, const Deadline& deadline = Deadline::never());

    /// A dataset's engine with no speed files.
    const Engine& engine(std::size_t dataset) const { return *roads.at(dataset)->stored(); }

    /// `roads` and `infos` are indexed by dataset.
    std::vector<std::shared_ptr<LiveRoads>> roads;
    std::vector<DatasetInfo> infos;
    RequestLimits limits;
    Languages languages;
    SpeedFiles speeds;
};

/// A vehicle, and the dataset that serves it.
struct ServedVehicle {
    std::size_t dataset = 0;
    std::size_t number = 0;
};

/// Finds a vehicle by name or alias. Of several datasets that have it, the one whose roads come near `stops`
/// wins, then one whose profile is named after it, then one whose first vehicle it is, and then the first.
/// `driving` defaults to the first dataset's first vehicle. Throws `RequestError` for an unknown name.
ServedVehicle choose_vehicle(const RouterState& router, std::string_view name,
                             std::span<const Location> stops = {});

/// The position of a label in the catalog. Throws `RequestError` for an unknown one, and names `option`.
std::size_t label_named(std::string_view option, std::string_view name, const Catalog& catalog);

/// What a service finds between its stops, which tells how long a vehicle may be under way.
enum class Journey : std::uint8_t { none, between_any_two, through_all };

/// A request's rules and stops, checked and put in the terms of one dataset.
struct CheckedRequest {
    /// Checks the rules, except the penalties. `stops` are used only to choose among datasets.
    static CheckedRequest of(const RouterState& router, const RoutingRules& asked,
                             std::span<const Location> stops, const Deadline& deadline);

    /// Checks the stops, reads a local time by the clocks at the first or the last, and calls `set_roads`.
    void set_stops(std::span<const Location> locations, Journey journey);
    /// Takes the engine with the traffic for a trip that lasts at most `longest`, from the request's time or
    /// from now. With 0 it is the traffic at that moment.
    void set_roads(std::chrono::duration<double> longest);
    /// Call it with the longest duration that a search found, and whether it lacks a route. If the trip may
    /// outlast a dated row that the engine took for lasting, or must leave while live speeds count, this
    /// takes another engine and returns true, for a second search.
    bool allow_longer_trip(double ticks, bool lacks_route);
    /// Takes the engine with the traffic that held throughout a time in the past.
    void set_roads_during(TimeWindow driven);
    /// Takes the same metric of another state of the roads.
    void set_engine(const std::shared_ptr<const Engine>& other) {
        engine = {other, &other->under(engine->metric(), *deadline)};
    }
    /// Checks `discourage`, `avoid_areas` and `avoid_ways`, and finds the parts of roads that they close.
    void set_penalties(const RoutingRules& asked, const RequestLimits& limits);
    /// `set_penalties` for a service that uses no weights: it keeps the areas, and warns of `discourage`.
    void set_closures(const RoutingRules& asked, const RequestLimits& limits);
    /// The part of `set_penalties` that checks `avoid_ways`, and adds them to `found`.
    void close_ways(std::span<const OsmId> ways, Penalties& found);
    /// Refuse the request, or add a warning, if the dataset is too old to have the data that `gap` names.
    void refuse_if_lacking(Gap gap) const;
    void warn_if_lacking(Gap gap);

    /// A result that has the warnings so far.
    template <class SomeResult>
    SomeResult result() const {
        return SomeResult{{warnings, catalog().map_timestamp}};
    }

    const Graph& graph() const { return engine->graph(); }
    const Catalog& catalog() const { return engine->catalog(); }
    Query query() const { return {*engine, rules, penalties.get(), *deadline}; }
    Query query_without_penalties() const { return {*engine, rules, nullptr, *deadline}; }

    /// The engine of the request's metric.
    std::shared_ptr<const Engine> engine;
    Rules rules;
    const Deadline* deadline = &Deadline::never();
    /// A bit for each `Dimension` whose size the request states.
    std::bitset<dimensions.size()> stated_sizes;
    Snapping snapping = Snapping::usual;
    /// The time of travel, if it was stated with no offset.
    std::optional<LocalTime> local_time;
    /// Null if the request discourages no label and avoids no area.
    std::shared_ptr<const Penalties> penalties;
    /// The areas in `penalties` one by one, so that an error can name one.
    std::shared_ptr<const std::vector<Area>> areas;
    std::vector<Stop> stops;
    std::vector<Warning> warnings;
    /// The dataset, and the one state of its roads that the whole request sees. Both are null with
    /// `traffic=false`, and the state is if no file can change the roads.
    std::shared_ptr<const LiveRoads> roads;
    std::shared_ptr<const RoadState> road_state;
    UtcTime now;
    /// The time that `set_roads` allowed for the trip.
    TimeWindow window;
    /// Whether the trip begins near enough to the present for live speeds to count.
    bool has_live_speeds = false;
};

}  // namespace sidestep
