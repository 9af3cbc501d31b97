#pragma once

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "dataset/graph/signs.hpp"
#include "router/library/errors.hpp"
#include "router/library/requests.hpp"

namespace sidestep {

// What a `Router` answers. Each result owns its data, and may outlive the router. Units are seconds and
// metres.

/// The fields that every result has.
struct Result {
    std::vector<Warning> warnings;
    /// The map's timestamp, or empty.
    std::string data_version;
};

/// A stop, snapped to a road.
struct SnappedLocation {
    Coordinate location;
    /// The metres from the stop as it was given.
    double distance = 0;
    /// The road's name.
    std::string name;
};

/// Values for each segment of a leg. A list is empty unless it was asked for.
struct Annotation {
    /// `distance`, `duration`, `weight` and `speed` leave out the costs of turns.
    std::vector<double> distance;
    std::vector<double> duration;
    std::vector<double> weight;
    std::vector<double> speed;
    /// The segments' ends, so one more than there are segments.
    std::vector<OsmId> nodes;
    /// Positions in `datasource_names`: 0 for the profile, and then the traffic files.
    std::vector<std::uint8_t> datasources;
    std::vector<std::string> datasource_names;
    std::vector<std::vector<std::string>> labels;
    std::vector<OsmId> ways;
    std::vector<SpeedLimit> maxspeed;
    std::vector<std::string> road_class;
    std::vector<std::string> congestion;
};

/// A moment, with the offset from UTC of the clocks at its place.
struct ZonedTime {
    UtcTime moment;
    std::chrono::seconds offset;
};

/// The figures of a route or a leg. `duration` leaves out the time at stops.
struct TimedTravel : Travel {
    /// Only for a request with a time.
    std::optional<ZonedTime> departure;
    std::optional<ZonedTime> arrival;
};

/// The part of a route between two consecutive leg ends.
struct Leg : TimedTravel {
    /// Only with `Overview::by_legs`.
    std::vector<Coordinate> line;
    /// Has no steps unless they were asked for.
    Directions directions;
    Annotation annotation;
};

/// Pairs of a name and a length in metres.
using Lengths = std::vector<std::pair<std::string, double>>;

/// A route with its totals, line and legs.
struct Itinerary : TimedTravel {
    std::vector<Coordinate> line;
    std::vector<Leg> legs;
    std::string weight_name;
    /// The language to speak in, if there is a voice.
    std::string voice_locale;
    /// The seconds at the stops between its two ends.
    double service_time = 0;
    /// The metres on each label that the route meets, and in each country in the order of travel.
    Lengths labels;
    Lengths countries;
};

/// The answer to a `RouteRequest` or a `CompareRequest`.
struct RouteResult : Result {
    /// The best and then any alternatives. For `compare`, the fastest first.
    std::vector<Itinerary> routes;
    /// Which stops begin and end legs, and where the first route serves them.
    std::vector<std::size_t> leg_ends;
    std::vector<SnappedLocation> waypoints;
    /// For `compare`: for each route, the compared labels that it does not meet.
    std::vector<std::vector<std::string>> avoids;
};

/// The answer to a `TripRequest`.
struct TripResult : Result {
    Itinerary trip;
    /// For each stop as it was given: where it is served, and its place in the trip.
    std::vector<SnappedLocation> waypoints;
    std::vector<std::size_t> visits;
};

/// The answer to a `TableRequest`, in seconds and metres.
struct TableResult : Result {
    std::vector<SnappedLocation> sources;
    std::vector<SnappedLocation> destinations;
    /// Row after row, with NaN where there is no route.
    std::vector<double> durations;
    std::vector<double> distances;
};

/// The answer to a `MatchRequest`: the matchings in trace order, and where each point was matched.
struct MatchResult : Result {
    /// A part of the trace that could be matched without a break.
    struct Matching : Itinerary {
        /// From 0 to 1.
        double confidence = 0;
    };
    struct Tracepoint : SnappedLocation {
        std::size_t matching = 0;
        /// The point's position among its matching's leg ends, if it is one.
        std::optional<std::size_t> leg_end;
        /// How many other roads or directions were likely.
        std::size_t alternatives = 0;
    };

    std::vector<Matching> matchings;
    /// One for each point of the trace, or nullopt for a point that was left out.
    std::vector<std::optional<Tracepoint>> tracepoints;
};

/// The answer to a `NearestRequest`.
struct NearestResult : Result {
    struct Point : SnappedLocation {
        /// The OSM nodes at the ends of the point's segment, in a permitted order of travel.
        std::array<OsmId, 2> nodes{};
    };

    /// Nearest first.
    std::vector<Point> waypoints;
};

/// The answer to an `IsochroneRequest`.
struct IsochroneResult : Result {
    SnappedLocation centre;
    /// For each limit, in the request's order.
    std::vector<Area> areas;
};

/// The answer to a `SearchRequest`.
struct SearchResult : Result {
    struct Place : SnappedLocation {
        /// `street`, or the value of the tag `place`.
        std::string kind;
    };

    /// Matches of the whole name come first, then of whole words, then of prefixes. Within each group, large
    /// and near places come first.
    std::vector<Place> places;
};

}  // namespace sidestep
