#include "router/options/stop_options.hpp"

#include <algorithm>

#include "base/io/polyline.hpp"
#include "base/util/strings.hpp"
#include "router/options/rule_options.hpp"

namespace sidestep {
namespace {

constexpr Option bearings_option{
    .name = "bearings",
    .kind = Option::Kind::per_coordinate,
    .description =
        "`heading,range` in degrees: snaps only to roads that run that way, give or take the range.",
    .max = 360,
    .has_osrm_codes = true};
constexpr Option radiuses_option{
    .name = "radiuses",
    .kind = Option::Kind::per_coordinate,
    .description = "Metres to look for a road, or `unlimited`. For `match`, the point's standard error.",
    .max = std::numeric_limits<double>::infinity(),
    .has_osrm_codes = true};
constexpr Option approaches_option{.name = "approaches",
                                   .kind = Option::Kind::per_coordinate,
                                   .description = "The side of the road on which the coordinate must lie.",
                                   .choices = "unrestricted|curb|opposite"};
constexpr Option hints_option{"hints", Option::Kind::per_coordinate,
                              "Accepted for OSRM's clients. A hint never changes an answer."};

std::vector<Degrees> read_polyline(std::string_view call) {
    const std::size_t opening = call.find('(');
    const std::string_view name = call.substr(0, opening);
    if (opening != std::string_view::npos && call.ends_with(')') &&
        (name == "polyline" || name == "polyline6"))
        if (auto points = decode_polyline(
                call.substr(opening + 1, call.size() - opening - 2),
                name == "polyline" ? PolylinePrecision::five_decimals : PolylinePrecision::six_decimals))
            return *std::move(points);
    throw RequestError{error_code::invalid_query,
                       "{} is no encoded polyline. Write polyline(...), or polyline6(...) for 6 decimals.",
                       text::quoted(call)};
}

/// Reads `lon,lat`. An error calls it coordinate number `position`.
Degrees read_degrees(std::string_view pair, std::size_t position) {
    const std::size_t comma = pair.find(',');
    if (comma != std::string_view::npos) {
        const auto lon = text::to_number(text::trimmed(pair.substr(0, comma)));
        const auto lat = text::to_number(text::trimmed(pair.substr(comma + 1)));
        if (lon && lat) return {*lon, *lat};
    }
    throw RequestError{error_code::invalid_query,
                       "Coordinate {} is {}. Write longitude,latitude, with ';' between coordinates.",
                       position, text::quoted(pair)}
        .blaming({position});
}

BearingRange read_bearing(std::string_view element) {
    const auto parts = text::split(element, ',');
    if (parts.size() != 2)
        throw RequestError{error_code::invalid_query,
                           "Option bearings takes a heading and a range, such as 90,20, not {}.",
                           text::quoted(element)};
    Option range = bearings_option;
    range.max = 180;
    return {read_number(bearings_option, parts[0]), read_number(range, parts[1])};
}

}  // namespace

std::span<const Option> stop_options() {
    static constexpr std::array options{bearings_option,      radiuses_option, approaches_option,
                                        snapping_option,      hints_option,    generate_hints_option,
                                        skip_waypoints_option};
    return options;
}

std::vector<Degrees> read_coordinates(std::string_view coordinates, std::size_t max) {
    std::vector<Degrees> points;
    if (coordinates.starts_with("polyline")) {
        points = read_polyline(coordinates);
        check_stop_count(points.size(), max);
    } else if (!coordinates.empty()) {
        check_stop_count(std::ranges::count(coordinates, ';') + 1, max);
        for (const std::string_view pair : text::split(coordinates, ';'))
            points.push_back(read_degrees(pair, points.size()));
    }
    return points;
}

std::vector<Location> read_locations(std::span<const Degrees> points, const Options& options) {
    std::vector<Location> stops;
    stops.reserve(points.size());
    for (const Degrees point : points) stops.push_back({point.lon, point.lat});
    const auto for_elements_of = [&](const Option& option, auto&& apply) {
        const auto elements = options.per_coordinate(option, stops.size());
        for (std::size_t at = 0; at < elements.size(); ++at)
            if (!elements[at].empty()) apply(stops[at], elements[at]);
    };
    for_elements_of(bearings_option,
                    [](Location& stop, std::string_view element) { stop.bearing = read_bearing(element); });
    for_elements_of(radiuses_option, [](Location& stop, std::string_view element) {
        stop.radius = element == "unlimited" ? INFINITY : read_number(radiuses_option, element);
    });
    for_elements_of(approaches_option, [](Location& stop, std::string_view element) {
        stop.approach = static_cast<Approach>(position_among_choices(approaches_option, element));
    });
    for_elements_of(service_times_option, [](Location& stop, std::string_view element) {
        stop.service_time = read_number(service_times_option, element);
    });
    return stops;
}

}  // namespace sidestep
