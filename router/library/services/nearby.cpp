#include <algorithm>
#include <numeric>

#include "base/util/unicode.hpp"
#include "router/library/services/stop_warnings.hpp"
#include "router/library/services/stops.hpp"
#include "router/search/snap/resnap.hpp"

namespace sidestep {
namespace {

std::array<OsmId, 2> segment_ends_of(const Graph& graph, const Waypoint& waypoint) {
    const auto has = [&](Direction direction) {
        const auto is_it = [&](Position position) {
            return position.node == node_of(waypoint.road, direction);
        };
        return std::ranges::any_of(waypoint.departures, is_it);
    };
    const bool is_backward = has(Direction::backward) && !has(Direction::forward);
    const auto ends = graph.osm_ids_of(waypoint.road).subspan(waypoint.segment, 2);
    return is_backward ? std::array{ends.back(), ends.front()} : std::array{ends.front(), ends.back()};
}

/// The most index entries that one request looks at. A word with more needs a rarer word beside it.
constexpr std::size_t max_name_candidates = 200'000;

/// The entries of the words that begin with `prefix`, as a first position and a count.
ItemRange words_beginning_with(const Graph& graph, std::string_view prefix) {
    const auto count_while = [&](auto&& holds) {
        std::uint64_t low = 0;
        for (std::uint64_t high = graph.name_words.size(); low < high;)
            if (const std::uint64_t middle = std::midpoint(low, high); holds(graph.name_words[middle].key))
                low = middle + 1;
            else
                high = middle;
        return low;
    };
    const std::uint64_t first = count_while([&](std::uint64_t key) { return key < word_key(prefix); });
    return {first, count_while([&](std::uint64_t key) { return key <= word_key(prefix, 0xFF); }) - first};
}

enum class NameFit : std::uint8_t { whole_name, whole_words, beginnings, none };

NameFit fit_of(const std::vector<std::string>& name, const std::vector<std::string>& typed) {
    if (name == typed) return NameFit::whole_name;
    NameFit fit = NameFit::whole_words;
    for (const std::string& word : typed) {
        if (std::ranges::none_of(name, [&](const std::string& other) { return other.starts_with(word); }))
            return NameFit::none;
        if (std::ranges::count(name, word) == 0) fit = NameFit::beginnings;
    }
    return fit;
}

struct FoundPlace {
    NameFit fit;
    /// The distance, shrunk for a large place.
    double remoteness;
    NamedPlace place;
};

std::vector<FoundPlace> matching_places(CheckedRequest& request, const std::vector<std::string>& typed) {
    // The divisors of the distance to a city, a town and a village.
    constexpr std::array<double, 3> prominence{1000, 100, 10};
    const Graph& graph = request.graph();
    ItemRange rarest{0, graph.name_words.size()};
    for (const std::string& word : typed)
        rarest = std::ranges::min(rarest, words_beginning_with(graph, word), {}, &ItemRange::count);
    std::vector<FoundPlace> found;
    for (const NameWord word :
         graph.name_words.subspan(rarest.first, std::min(rarest.count, max_name_candidates))) {
        request.deadline->check();
        const NamedPlace place = graph.places[word.place];
        const NameFit fit = fit_of(folded_words(graph[place.name]), typed);
        const double metres = metres_between(request.stops.front().location, place.location);
        if (fit != NameFit::none)
            found.push_back(
                {fit, metres / (place.kind < prominence.size() ? prominence[place.kind] : 1), place});
    }
    if (rarest.count > max_name_candidates)
        request.warnings.push_back(
            {warning_code::vague_name,
             "Too many names fit, and only some were looked at. Give more of the name."});
    return found;
}

}  // namespace

NearestResult Router::nearest(const NearestRequest& asked, const Deadline& deadline) const {
    CheckedRequest request = check_request(*state_, asked.rules, asked.stop, deadline);
    if (asked.count == 0)
        throw RequestError{error_code::invalid_options, "Option number must be at least 1."};
    if (asked.count > limits().nearest_results)
        throw RequestError{error_code::too_big, "Option number is {}, and the limit is {}.", asked.count,
                           limits().nearest_results};
    request.set_closures(asked.rules, limits());

    const Query query = request.query();
    const auto waypoints =
        snap_to_open_roads(query, request.stops.front(), asked.count,
                           [&](const Waypoint& waypoint) { return is_closed_at_time(query, waypoint); });
    if (waypoints.empty()) refuse_stops_in_areas(request);
    if (waypoints.empty()) throw no_segment_error(request, 0);
    warn_of_far_stops(request.warnings, std::span{waypoints}.first(1));

    auto result = request.result<NearestResult>();
    for (const Waypoint& waypoint : waypoints)
        result.waypoints.push_back(
            {location_of(query.graph(), waypoint), segment_ends_of(query.graph(), waypoint)});
    return result;
}

SearchResult Router::search(const SearchRequest& asked, const Deadline& deadline) const {
    constexpr std::size_t max_words = 20;
    constexpr std::size_t max_places = 100;
    constexpr double same_street_metres = 2'000;
    CheckedRequest request = check_request(*state_, asked.rules, asked.near, deadline);
    request.refuse_if_lacking(Gap::names);
    if (asked.count > max_places)
        throw RequestError{error_code::too_big, "Option number is {}, and the limit is {}.", asked.count,
                           max_places};
    const std::vector<std::string> typed = folded_words(asked.name);
    if (typed.empty() || typed.size() > max_words)
        throw RequestError{error_code::invalid_value, "Option name takes from 1 to {} words, not {}.",
                           max_words, typed.size()};

    std::vector<FoundPlace> found = matching_places(request, typed);
    std::ranges::stable_sort(found, {}, [](const FoundPlace& one) {
        return std::tuple{one.fit, one.remoteness};
    });
    auto result = request.result<SearchResult>();
    for (std::size_t at = 0; at < found.size() && result.places.size() < asked.count; ++at) {
        const NamedPlace& place = found[at].place;
        const std::string_view name = request.graph()[place.name];
        const std::string_view kind = NamedPlace::kinds[place.kind];
        const auto is_same = [&](const SearchResult::Place& other) {
            return other.name == name && other.kind == kind &&
                   metres_between(other.location, place.location) < same_street_metres;
        };
        if (std::ranges::any_of(result.places, is_same)) continue;
        const double metres = metres_between(request.stops.front().location, place.location);
        result.places.push_back({{place.location, metres, std::string{name}}, std::string{kind}});
    }
    return result;
}

}  // namespace sidestep
