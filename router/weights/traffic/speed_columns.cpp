#include "router/weights/traffic/speed_columns.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "base/io/csv.hpp"
#include "base/util/strings.hpp"

namespace sidestep {
namespace {

using Names = std::vector<ColumnName>;
constexpr std::size_t absent = SpeedColumns::absent;

constexpr std::array<std::string_view, 6> speed_words{"speed",   "velocity",   "geschwindigkeit",
                                                      "vitesse", "velocidade", "velocidad"};

/// `letters` with each of `words` taken off both ends, for as long as one is there.
std::string_view without_words(std::string_view letters, std::span<const std::string_view> words) {
    for (std::size_t size = std::string_view::npos; letters.size() < size;) {
        size = letters.size();
        for (const std::string_view word : words) {
            if (letters.starts_with(word)) letters.remove_prefix(word.size());
            if (letters.ends_with(word)) letters.remove_suffix(word.size());
        }
    }
    return letters;
}

std::string_view without_id_words(const ColumnName& name) {
    return without_words(name.letters(), std::array<std::string_view, 3>{"osm", "node", "id"});
}

/// What a column's name says beyond that it is a speed, which must be a unit or nothing.
std::string_view unit_in(const ColumnName& name) {
    std::vector<std::string_view> words{"actual", "average", "avg",    "current", "edge",     "flow",
                                        "free",   "limit",   "live",   "max",     "mean",     "measured",
                                        "median", "new",     "in",     "road",    "observed", "segment",
                                        "target", "traffic", "travel", "typical", "value"};
    words.insert(words.end(), speed_words.begin(), speed_words.end());
    return without_words(name.letters(), words);
}

bool names_speed(const ColumnName& name) {
    const auto is_in_name = [&](std::string_view word) {
        return name.letters().find(word) != name.letters().npos;
    };
    // The word "ms" alone more often means milliseconds than metres per second.
    return std::ranges::any_of(speed_words, is_in_name) || (kmh_per_unit(unit_in(name)) && !name.has({"ms"}));
}

bool names_condition(const ColumnName& name) {
    if (name.has(
            {"count", "samples", "lat", "lon", "lng", "latitude", "longitude", "x", "y", "name", "street"}))
        return false;
    return name.has({"valid",      "validity", "gultig", "until",    "till",    "expires",  "expiry",
                     "expiration", "since",    "start",  "starts",   "begin",   "begins",   "end",
                     "ends",       "date",     "dates",  "day",      "days",    "weekday",  "hour",
                     "hours",      "when",     "period", "schedule", "vehicle", "vehicles", "fahrzeug",
                     "mode",       "profile",  "hgv",    "truck",    "trucks",  "height",   "weight",
                     "active",     "enabled",  "except", "condition"}) ||
           name.is({"validfrom", "validto", "validuntil", "starttime", "endtime", "startdate", "enddate"}) ||
           (name.has({"from", "to"}) && name.has({"time"}));
}

std::size_t first_column_where(const Names& names, auto&& matches) {
    const auto found = std::ranges::find_if(names, matches);
    return found == names.end() ? absent : found - names.begin();
}

void find_speed_column(const Names& names, SpeedColumns& columns) {
    std::vector<std::size_t> speeds = columns_where(names, names_speed);
    const auto is_about_speed = [&](std::size_t column) {
        return names[column].is({"maxspeed"}) || names[column].has({"unit", "units"});
    };
    if (!std::ranges::all_of(speeds, is_about_speed)) std::erase_if(speeds, is_about_speed);
    columns.speed = speeds.empty() ? absent : speeds[0];
    if (speeds.empty()) return;

    const std::string& heading = columns.header[speeds[0]];
    const std::string_view unit = unit_in(names[speeds[0]]);
    const std::optional<double> factor = unit.empty() ? 1 : kmh_per_unit(unit);
    columns.to_kmh = factor.value_or(1);
    if (speeds.size() > 1)
        columns.fault = fmt::format(R"(both "{}" and "{}" could be the speed; remove or rename one)",
                                    text::printable(heading), text::printable(columns.header[speeds[1]]));
    else if (!factor || heading.find('%') != std::string::npos)
        columns.fault =
            fmt::format(R"(the column "{}" is no speed in a known unit; name it km/h, mph, m/s or knots)",
                        text::printable(heading));
}

void find_node_columns(const Names& names, SpeedColumns& columns) {
    using Ends = std::pair<std::string_view, std::string_view>;
    constexpr std::array<Ends, 7> known_ends{{{"from", "to"},
                                              {"u", "v"},
                                              {"source", "target"},
                                              {"src", "dst"},
                                              {"origin", "destination"},
                                              {"von", "nach"},
                                              {"start", "end"}}};
    for (const bool is_exact : {true, false})
        for (const auto& [first, second] : known_ends) {
            const auto column_of = [&](std::string_view end) {
                return first_column_where(names, [&](const ColumnName& name) {
                    // In a file with a way column, columns named just "start" and "end" are times.
                    if (columns.way != absent && name.is({"start", "end"})) return false;
                    return is_exact ? without_id_words(name) == end
                                    : name.has({end}) && !names_condition(name);
                });
            };
            columns.from = column_of(first);
            columns.to = column_of(second);
            if (columns.from != absent && columns.to != absent && columns.from != columns.to) return;
        }
    std::vector<std::size_t> nodes =
        columns_where(names, [](const ColumnName& name) { return name.has({"node"}); });
    // Data frames export their row numbers as a first column without a name.
    if (const std::size_t first = columns.header[0].empty() ? 1 : 0;
        nodes.size() != 2 && columns.way == absent && columns.speed == first + 2)
        nodes = {first, first + 1};
    columns.from = nodes.size() == 2 ? nodes[0] : absent;
    columns.to = nodes.size() == 2 ? nodes[1] : absent;
}

}  // namespace

std::optional<double> kmh_per_unit(std::string_view unit) {
    const ColumnName name{unit};
    if (name.is(
            {"kmh", "kph", "kmph", "kmhr", "kmperh", "kmperhour", "kilometresperhour", "kilometersperhour"}))
        return 1;
    if (name.is({"mph", "mih", "milesh", "milesperhour"})) return 1.609344;
    if (name.is({"ms", "mps", "msec", "mpers", "metrespersecond", "meterspersecond"})) return 3.6;
    if (name.is({"kn", "kt", "kts", "knots"})) return 1.852;
    return std::nullopt;
}

std::optional<SpeedColumns> SpeedColumns::named_by(const std::vector<std::string>& header) {
    // JSON, XML and log lines can have a header's words in them.
    const auto is_markup = [](const std::string& cell) { return cell.find_first_of("{}<>\"") != cell.npos; };
    if (std::ranges::any_of(header, is_markup)) return std::nullopt;

    const Names names{header.begin(), header.end()};
    const auto column_named = [&](ColumnName::Words words) {
        return first_column_where(names, [&](const ColumnName& name) { return name.is(words); });
    };
    SpeedColumns columns{
        .header = header,
        .rate = column_named({"rate", "edgerate"}),
        .way = column_named({"way", "wayid", "osmway", "osmwayid", "wayosmid", "idway"}),
        .direction = first_column_where(names,
                                        [](auto& name) {
                                            return name.has({"direction", "dir", "richtung"});
                                        }),
        .unit = column_named({"unit", "units", "speedunit", "speedunits"}),
        .closed = first_column_where(
            names,
            [](auto& name) {
                return name.has({"closed", "closure", "blocked"}) && !names_condition(name);
            }),
        .status = column_named({"status", "state"})};
    if (columns.way == absent) columns.way = column_named({"osmid"});
    find_speed_column(names, columns);
    find_node_columns(names, columns);
    if ((columns.speed == absent && columns.closed == absent) ||
        (columns.from == absent && columns.way == absent))
        return std::nullopt;
    const auto free_column_named = [&](ColumnName::Words words) {
        const std::size_t column = column_named(words);
        return columns.uses(column) ? absent : column;
    };
    columns.valid_from = free_column_named({"validfrom", "start", "starttime", "startdate", "begin"});
    columns.valid_until =
        free_column_named({"validuntil", "validto", "end", "endtime", "enddate", "until", "expires"});
    for (const std::size_t column : columns_where(names, names_condition))
        if (!columns.uses(column)) columns.conditions.push_back(column);
    return columns;
}

bool SpeedColumns::uses(std::size_t column) const {
    return std::ranges::count(std::array{from, to, speed, rate, way, direction, unit, closed, status,
                                         valid_from, valid_until},
                              column) > 0;
}

}  // namespace sidestep
