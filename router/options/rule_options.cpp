#include "router/options/rule_options.hpp"

#include <algorithm>
#include <cmath>

#include "base/util/strings.hpp"
#include "router/options/json_input.hpp"

namespace sidestep {
namespace {

constexpr Option avoid_option{"avoid", Option::Kind::words, "Never uses a road with one of these labels."};
constexpr Option exclude_option{"exclude", Option::Kind::words, "The same as `avoid`."};
constexpr Option allow_option{"allow", Option::Kind::words,
                              "Lifts labels that the vehicle avoids by default."};

constexpr Option hazmat_option{
    "hazmat", Option::Kind::words,
    "Carries dangerous goods: of any kind, water-polluting, or with this ADR tunnel restriction code.", "",
    Hazmat::names};
constexpr Option trailer_option{"trailer", Option::Kind::flag,
                                "Pulls a trailer or is articulated. The default is the vehicle's."};
constexpr Option metric_option{"metric", Option::Kind::other,
                               "What to minimise: `fastest`, at the vehicle's own speeds, `shortest`, "
                               "or another of the dataset's metrics. "
                               "The default is the vehicle's."};
constexpr Option traffic_option{"traffic", Option::Kind::flag,
                                "With `false`, answers without the speeds and closures of traffic files.",
                                "true"};
constexpr Option depart_at_option{
    "depart_at", Option::Kind::other,
    "ISO 8601, or `now`. With no offset, it is local time at the first coordinate."};
constexpr Option arrive_by_option{
    "arrive_by", Option::Kind::other,
    "ISO 8601, or `now`. With no offset, it is local time at the last coordinate."};

constexpr Option size_option(Dimension dimension) {
    return {name_of(dimension), Option::Kind::number,
            is_weight(dimension) ? "Tonnes, in place of the vehicle's default. 0 fits everywhere."
                                 : "Metres, in place of the vehicle's default. 0 fits everywhere."};
}

constexpr double metres_per_foot = 0.3048;

/// The metres or tonnes in one `unit`. "Tons" is refused, because it may be metric, short or long.
std::optional<double> factor_of_unit(std::string_view unit, Dimension dimension) {
    if (unit.empty()) return 1;
    if (is_weight(dimension)) {
        if (text::is_one_of(unit, {"t", "tonne", "tonnes"})) return 1;
        if (text::iequals(unit, "kg")) return 0.001;
        if (text::is_one_of(unit, {"lb", "lbs"})) return 0.00045359237;
        return std::nullopt;
    }
    if (text::is_one_of(unit, {"m", "metres", "meters"})) return 1;
    if (text::iequals(unit, "cm")) return 0.01;
    if (text::iequals(unit, "mm")) return 0.001;
    if (text::is_one_of(unit, {"ft", "feet", "'", "’"})) return metres_per_foot;
    if (text::is_one_of(unit, {"in", "\"", "''", "”"})) return metres_per_foot / 12;
    return std::nullopt;
}

/// Takes a number and its unit from the front of `text`. Returns the number, and the unit's factor.
std::optional<std::pair<double, double>> take_quantity(std::string_view& text, Dimension dimension) {
    constexpr std::string_view digits = "0123456789.,";
    const std::size_t unit_start = std::min(text.find_first_not_of(digits), text.size());
    const std::size_t unit_end = std::min(text.find_first_of(digits, unit_start), text.size());
    std::string number{text.substr(0, unit_start)};
    const auto factor =
        factor_of_unit(text::trimmed(text.substr(unit_start, unit_end - unit_start)), dimension);
    text.remove_prefix(unit_end);
    // Refuse three digits after a comma, or after a point in a small unit: the mark may separate thousands.
    const std::size_t mark = number.find_first_of(".,");
    if (!factor ||
        (mark != std::string::npos && mark + 4 == number.size() && (number[mark] == ',' || *factor < 0.01)))
        return std::nullopt;
    std::ranges::replace(number, ',', '.');
    const auto value = text::parse<double>(number);
    return value ? std::optional{std::pair{*value, *factor}} : std::nullopt;
}

double read_size(const Options& options, Dimension dimension) {
    const Option option = size_option(dimension);
    const std::string_view value = options.value(option);
    if (const auto size =
            text::to_number(value) ? options.number(option) : parse_typed_size(value, dimension))
        return *size;
    throw RequestError{error_code::invalid_value,
                       "Option {} takes {}, or a number with a unit, such as {}, not {}.",
                       option.name,
                       unit_of(dimension),
                       size_examples_for(dimension),
                       text::quoted(value)};
}

std::optional<StatedTime> read_time(const Options& options, const Option& option) {
    if (!options.has(option)) return std::nullopt;
    const std::string_view value = options.value(option);
    if (text::iequals(value, "now")) {
        const auto now = std::chrono::floor<std::chrono::seconds>(present_time());
        return StatedTime{LocalTime{now.time_since_epoch()}, std::chrono::seconds{0}};
    }
    if (const auto stated = parse_iso_time(value)) return stated;
    throw RequestError{
        error_code::invalid_value,
        "Option {} takes a date and a time, such as 2027-03-01T08:30 or 2027-03-01T07:30Z, or now, not {}.",
        option.name, text::quoted(value)};
}

/// Checks the latitude and wraps the longitude, which exceeds 180 on a web map scrolled past that meridian.
Coordinate area_corner(double lon, double lat) {
    if (std::abs(lat) > 90)
        throw RequestError{error_code::invalid_value,
                           "Option avoid_area has the latitude {}. Write each longitude first.", lat};
    return Coordinate::from_degrees(std::remainder(lon, 360), lat);
}

Ring read_area_ring(std::string_view list) {
    // Clients that have a function for coordinates put ';' between the points.
    std::vector<double> numbers;
    for (const std::string_view point : text::split(list, ';'))
        for (const std::string_view number : text::split(point, ','))
            numbers.push_back(read_number(avoid_area_option, number));
    if (numbers.size() % 2 != 0 || numbers.size() < 4)
        throw RequestError{error_code::invalid_value,
                           "Option avoid_area has {} numbers. Give lon,lat for two corners of a box, or for "
                           "three or more of a polygon.",
                           numbers.size()};
    Ring ring;
    for (std::size_t at = 0; at < numbers.size(); at += 2)
        ring.push_back(area_corner(numbers[at], numbers[at + 1]));
    if (ring.size() == 2) return {ring[0], {ring[1].x, ring[0].y}, ring[1], {ring[0].x, ring[1].y}};
    return ring;
}

std::vector<Area> read_areas(const Options& options, std::size_t max_points) {
    std::vector<Area> areas;
    std::size_t points = 0;
    for (const std::string_view value : options.values(avoid_area_option)) {
        const bool is_geojson = value.starts_with('{');
        // A long list is refused before it takes memory.
        if (!is_geojson)
            check_area_points((std::ranges::count(value, ',') + std::ranges::count(value, ';')) / 2,
                              max_points);
        for (const Polygon& polygon :
             areas.emplace_back(is_geojson ? read_area_geojson(value) : Area{Polygon{read_area_ring(value)}}))
            for (const Ring& ring : polygon) points += ring.size();
        check_area_points(points, max_points);
    }
    return areas;
}

/// Reads `4711`, or the forms that OSM's editors and its website copy: `w4711` and `way/4711`.
std::int64_t read_way_id(std::string_view word) {
    std::string_view digits = text::trimmed(word);
    for (const std::string_view prefix : {"way/", "w"})
        if (digits.starts_with(prefix)) digits.remove_prefix(prefix.size());
    if (const auto id = text::parse<std::int64_t>(digits)) return *id;
    throw RequestError{error_code::invalid_value,
                       "Option avoid_ways takes the ids of ways, such as 4711,4712, not {}.",
                       text::quoted(word)};
}

}  // namespace

std::span<const Option> rule_options() {
    static constexpr auto options = [] {
        std::array<Option, 9 + dimensions.size()> all{avoid_option,     exclude_option,   allow_option,
                                                      hazmat_option,    trailer_option,   metric_option,
                                                      depart_at_option, arrive_by_option, traffic_option};
        std::transform(dimensions.begin(), dimensions.end(), all.end() - dimensions.size(), size_option);
        return all;
    }();
    return options;
}

RoutingRules read_rules(std::string_view vehicle, const Options& options, const RequestLimits& limits) {
    RoutingRules rules{.vehicle = std::string{vehicle},
                       .avoid = options.words(avoid_option),
                       .allow = options.words(allow_option)};
    std::ranges::move(options.words(exclude_option), std::back_inserter(rules.avoid));
    for (const Dimension dimension : dimensions)
        if (options.has(size_option(dimension))) rules.size[dimension] = read_size(options, dimension);
    if (options.has(hazmat_option)) {
        Hazmat& hazmat = rules.hazmat.emplace();
        for (const std::string& word : options.words(hazmat_option))
            hazmat |= Hazmat::parse(word).value_or(Hazmat{});
    }
    rules.trailer = options.stated_flag(trailer_option);
    rules.traffic = options.stated_flag(traffic_option).value_or(true);
    rules.metric = options.value(metric_option);
    rules.depart_at = read_time(options, depart_at_option);
    rules.arrive_by = read_time(options, arrive_by_option);
    if (options.has(snapping_option)) rules.snapping = options.choice<Snapping>(snapping_option);
    rules.avoid_areas = read_areas(options, limits.area_points);
    for (const std::string& word : options.words(avoid_ways_option))
        rules.avoid_ways.push_back(read_way_id(word));
    for (const std::string_view word : options.words(discourage_option)) {
        const std::size_t colon = word.rfind(':');
        double& factor = rules.discourage[std::string{text::trimmed(word.substr(0, colon))}];
        factor =
            std::max(factor, colon == std::string_view::npos
                                 ? default_discourage_factor
                                 : read_number(discourage_option, text::trimmed(word.substr(colon + 1))));
    }
    return rules;
}

std::optional<double> parse_typed_size(std::string_view text, Dimension dimension) {
    const auto first = take_quantity(text, dimension);
    if (!first) return std::nullopt;
    if (text.empty()) return first->first * first->second;
    const auto inches = take_quantity(text, dimension);
    if (first->second != metres_per_foot || !inches || !text.empty() ||
        (inches->second != 1 && inches->second != metres_per_foot / 12))
        return std::nullopt;
    return (first->first + inches->first / 12) * metres_per_foot;
}

}  // namespace sidestep
