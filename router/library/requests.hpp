#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "base/geo/bearing.hpp"
#include "base/geo/polygon.hpp"
#include "base/time/moment.hpp"
#include "dataset/graph/catalog.hpp"
#include "router/guidance/step.hpp"

namespace sidestep {

// What a `Router` can be asked. Names and meanings are those of the options in docs/api.md.

/// A stop as a request gives it, in degrees, with its constraints on snapping.
struct Location {
    double lon = 0;
    double lat = 0;
    /// How far to look for a road, in metres. It may be infinite. For `match` it is the standard error.
    std::optional<double> radius;
    std::optional<BearingRange> bearing;
    Approach approach = Approach::unrestricted;
    /// The seconds that a route or trip stays there, up to `max_service_time`.
    double service_time = 0;
};

inline constexpr double max_service_time = 30 * 86'400;

/// One or more polygons.
using Area = std::vector<Polygon>;

constexpr std::string_view unit_of(Dimension dimension) { return is_weight(dimension) ? "tonnes" : "metres"; }
/// For messages about a size.
constexpr std::string_view size_examples_for(Dimension dimension) {
    return is_weight(dimension) ? "7.5, 7500kg or 16500lb" : "3.8, 380cm or 12ft6in";
}

/// The vehicle, its time of travel, and the roads that it avoids. Whatever is unset comes from its preset.
struct RoutingRules {
    std::string vehicle = "driving";
    /// Label names, as in `allow` and `discourage`. `discourage` gives each a weight factor from 1 to 1,000.
    std::vector<std::string> avoid;
    std::vector<std::string> allow;
    std::map<std::string, double> discourage;
    std::vector<Area> avoid_areas;
    /// The ids of up to 10,000 OpenStreetMap ways.
    std::vector<std::int64_t> avoid_ways;
    /// The vehicle's size in metres and tonnes. 0 passes every limit.
    std::map<Dimension, double> size;
    std::optional<Hazmat> hazmat;
    std::optional<bool> trailer;
    std::string metric;
    /// Set at most one of the two times. With no offset, it is local time at the first or the last stop.
    std::optional<StatedTime> depart_at;
    std::optional<StatedTime> arrive_by;
    std::optional<Snapping> snapping;
    /// Whether traffic files count, stored or live.
    bool traffic = true;
};

/// How much of a route's line to give. `by_legs` gives each leg a full line too.
enum class Overview : std::uint8_t { simplified, full, omitted, by_legs };

/// Which values to give for each segment of a leg.
struct Annotations {
    bool distance = false;
    bool duration = false;
    bool weight = false;
    bool speed = false;
    bool nodes = false;
    bool datasources = false;
    bool labels = false;
    bool ways = false;
    bool maxspeed = false;
    bool road_class = false;
    bool congestion = false;

    bool any() const { return *this != Annotations{}; }
    friend bool operator==(const Annotations&, const Annotations&) = default;
};

/// How much detail a route's result has. `instructions`, `voice` and `banners` each imply `steps`.
struct RouteDetail {
    Overview overview = Overview::full;
    Annotations annotations;
    bool steps = false;
    bool instructions = false;
    bool voice = false;
    bool banners = false;
    VoiceUnits voice_units = VoiceUnits::metric;
    std::string language = "en";
};

/// Asks for the best route through two or more stops, in order.
struct RouteRequest {
    std::vector<Location> stops;
    RoutingRules rules;
    RouteDetail detail;
    /// Whether the route keeps its direction at a stop. The default is the profile's.
    std::optional<bool> continue_straight;
    /// The indices of the stops that begin and end legs, rising from the first to the last. Empty means all.
    std::vector<std::size_t> leg_ends;
    /// How many more routes to look for, up to 10. Only a request with exactly two stops gets any.
    std::size_t alternatives = 0;
};

/// Asks for the distinct best routes when each mix of some labels is avoided in turn.
struct CompareRequest {
    /// Its `alternatives` must be 0.
    RouteRequest route;
    /// Up to 6 labels. The default is `toll`, `ferry` and `motorway`, as far as the profile has them.
    std::vector<std::string> labels;
};

/// Asks for a quick order in which to visit two or more stops, and its route.
struct TripRequest {
    std::vector<Location> stops;
    RoutingRules rules;
    RouteDetail detail;
    /// By default a car or van may turn round at a stop, as a table assumes.
    std::optional<bool> continue_straight;
    bool is_round = true;
    bool starts_at_first = false;
    bool ends_at_last = false;
};

/// Asks for the duration and distance from each source to each destination.
struct TableRequest {
    std::vector<Location> stops;
    RoutingRules rules;
    /// The stops that are rows, and those that are columns. An empty list means all.
    std::vector<std::size_t> sources;
    std::vector<std::size_t> destinations;
};

/// Asks for the most likely route of a GPS trace with two or more points.
struct MatchRequest {
    std::vector<Location> trace;
    RoutingRules rules;
    RouteDetail detail;
    /// In seconds, never decreasing: one for each point, or none.
    std::vector<double> timestamps;
    /// As `RouteRequest::leg_ends`. These points must all lie in the first matching.
    std::vector<std::size_t> leg_ends;
    bool splits_at_gaps = true;
    bool tidies = false;
};

/// Asks for the `count` road segments nearest to a point that the rules permit.
struct NearestRequest {
    Location stop;
    RoutingRules rules;
    std::size_t count = 1;
};

/// Asks for the areas that can be reached from a point, or that reach it, within some times or distances.
struct IsochroneRequest {
    Location centre;
    RoutingRules rules;
    /// Exactly one of `minutes` and `metres` has the limits: up to 30, one for each area.
    std::vector<double> minutes;
    std::vector<double> metres;
    /// Whether to travel towards the centre. By default it does so only with `arrive_by`.
    std::optional<bool> is_reverse;
};

/// Asks for the places and streets whose names have a word that begins with each word of `name`.
struct SearchRequest {
    Location near;
    RoutingRules rules;
    std::string name;
    std::size_t count = 5;
};

/// Asks for a Mapbox vector tile. Only the vehicle, its labels, its size and the traffic at its time count
/// among the rules.
struct TileRequest {
    std::uint64_t x = 0;
    std::uint64_t y = 0;
    std::uint64_t zoom = 0;
    RoutingRules rules;
    bool has_speeds = true;
    bool has_turns = true;
    bool has_roads = true;
    bool has_traffic = false;
};

/// The limits on the size of one request. A request beyond one is refused with `TooBig`.
struct RequestLimits {
    std::size_t waypoints = 5'000;
    std::size_t table_cells = 25'000'000;
    /// Limits a table's coordinates, its sources and its destinations, each on its own.
    std::size_t table_points = 100'000;
    std::size_t trip_stops = 1'000;
    std::size_t trace_points = 20'000;
    std::size_t nearest_results = 1'000;
    std::size_t area_points = 100'000;
    std::size_t isochrone_minutes = 600;
};

/// These checks throw `TooBig` if `count` is over `max`. A parser can call them before it allocates.
void check_stop_count(std::size_t count, std::size_t max);
void check_area_points(std::size_t count, std::size_t max);

}  // namespace sidestep
