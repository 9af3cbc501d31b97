#include "cli/commands/batch_rules.hpp"

#include <algorithm>

#include "base/util/strings.hpp"
#include "router/options/rule_options.hpp"

namespace sidestep {
namespace {

constexpr Option vehicle_column{"vehicle", Option::Kind::other};

bool is_list(const Option& option) {
    return option.kind == Option::Kind::words || option.kind == Option::Kind::shape;
}
bool is_time(const Option& option) { return option.name == "depart_at" || option.name == "arrive_by"; }

/// If `heading` names `option`, returns its unit, which may be empty: "Truck height (ft)" is `height` in
/// "ft".
std::optional<std::string> unit_if_named(const std::string& heading, const Option& option) {
    const ColumnName name{heading};
    const std::string wanted = ColumnName{option.name}.letters();
    std::string_view letters = name.letters();
    if (letters == wanted) return "";
    const auto* const dimension =
        std::ranges::find(dimensions, option.name, [](Dimension one) { return name_of(one); });
    if (dimension == dimensions.end()) return std::nullopt;
    for (const std::string_view owner : {"vehicle", "truck"})
        if (letters.starts_with(owner)) letters.remove_prefix(owner.size());
    if (!letters.starts_with(wanted)) return std::nullopt;
    const std::string unit{letters.substr(wanted.size())};
    if (parse_typed_size("1" + unit, *dimension)) return unit;
    if (heading.find_first_of("([") != std::string::npos || name.has({"ton", "tons", "inches", "pounds"}))
        throw Error{R"(the unit of the column "{}" is not known; give {})", text::printable(heading),
                    is_weight(*dimension) ? "t, kg or lb" : "m, cm, ft or in"};
    return std::nullopt;
}

/// A cell as its flag would spell it.
std::string flag_value_of(std::string_view cell, const Option& option, const std::string& unit) {
    std::string value{cell};
    if (const auto truth = truth_in_cell(cell);
        truth && (option.kind == Option::Kind::flag || option.name == "hazmat"))
        return *truth ? "true" : "false";
    if (option.kind == Option::Kind::words)
        std::ranges::replace_if(
            value, [](char letter) { return letter == ';' || letter == '|'; }, ',');
    if (number_in_cell(cell)) value += unit;
    const auto time = is_time(option) ? parse_timestamp(cell, DateOrder::unknown) : std::nullopt;
    if (!time) return value;
    const std::chrono::seconds offset = time->offset.value_or(std::chrono::seconds{0});
    const std::string iso = iso_time_text(UtcTime{time->local.time_since_epoch() - offset}, offset);
    return time->offset ? iso : iso.substr(0, iso.find('+'));
}

}  // namespace

std::span<const Option> batch_options() {
    static const std::vector<Option> options = [] {
        std::vector<Option> all{discourage_option, avoid_area_option, avoid_ways_option, snapping_option};
        all.insert(all.end(), rule_options().begin(), rule_options().end());
        return all;
    }();
    return options;
}

RoutingRules rules_of(const RoutingArguments& arguments) {
    Options given;
    for (const auto& [name, values] : arguments.options)
        for (const std::string& value : values)
            given.add(*std::ranges::find(batch_options(), name, &Option::name), value);
    return read_rules(arguments.vehicle, given, {});
}

Router router_for(const RoutingArguments& arguments, RouterOptions options, Progress& progress) {
    options.speeds = SpeedFiles{arguments.speeds};
    Router router{std::vector{Source{arguments.dataset}}, options};
    for (const SpeedFileStatus& file : router.speed_files(0))
        if (!file.remarks.empty()) progress.warn(text::trimmed(file.remarks));
    return router;
}

BatchRouter::BatchRouter(const RoutingArguments& flags, Progress& progress)
    : arguments{flags},
      router{router_for(flags, {}, progress)},
      rules{std::make_shared<const Batch>(router.batch(rules_of(flags)))} {
    for (const Warning& warning : rules->warnings()) progress.warn(warning.message);
    rules->customise();
}

RuleColumns::RuleColumns(const PlaceFile& file, const BatchRouter& router, Progress& progress) try
    : router_{router} {
    std::vector<Option> options{batch_options().begin(), batch_options().end()};
    options.push_back(vehicle_column);
    for (std::size_t position = 0; position < file.header().size(); ++position) {
        const std::string& heading = file.header()[position];
        const std::size_t earlier = columns_.size();
        for (const Option& option : options)
            if (auto unit = unit_if_named(heading, option)) {
                if (!is_list(option) && std::ranges::any_of(columns_, [&](const Column& other) {
                        return other.option.name == option.name;
                    }))
                    throw Error{"two columns set {}; remove or rename one", option.name};
                columns_.push_back({position, option, *std::move(unit)});
            }
        if (const ColumnName name{heading};
            columns_.size() == earlier && !name.has({"id", "name", "lon", "lat"}) &&
            name.has({"vehicle", "profile", "mode", "height", "width", "weight", "maxheight", "maxweight",
                      "axle", "trailer", "hazmat", "avoid", "depart", "departure", "arrive", "arrival"}))
            progress.warn(fmt::format(
                R"({}: the column "{}" sets no rule; those that do are named like the flags, such as vehicle, height or depart_at)",
                file.name(), text::printable(heading)));
    }
} catch (const Error& problem) {
    throw Error{"{}: {}", file.name(), problem.what()};
}

std::vector<std::size_t> RuleColumns::positions() const {
    std::vector<std::size_t> all(columns_.size());
    std::ranges::transform(columns_, all.begin(), &Column::position);
    return all;
}

std::shared_ptr<const Batch> RuleColumns::rules_for(const CsvRow& row, Cache& cache) const {
    std::vector<std::string> cells;
    cells.reserve(columns_.size());
    for (const Column& column : columns_) cells.emplace_back(row.at(column.position));
    if (std::ranges::all_of(cells, &std::string::empty)) return router_.rules;
    if (const auto known = cache.find(cells); known != cache.end()) return known->second;

    RoutingArguments arguments = router_.arguments;
    if (std::ranges::any_of(columns_, [&](const Column& column) {
            return is_time(column.option) && !row.at(column.position).empty();
        }))
        for (const char* time : {"depart_at", "arrive_by"}) arguments.options.erase(time);
    for (const auto& [position, option, unit] : columns_) {
        if (row.at(position).empty()) continue;
        std::string value = flag_value_of(row.at(position), option, unit);
        if (option.name == vehicle_column.name)
            arguments.vehicle = std::move(value);
        else if (is_list(option))
            arguments.options[std::string{option.name}].push_back(std::move(value));
        else
            arguments.options[std::string{option.name}] = {std::move(value)};
    }
    return cache
        .emplace(std::move(cells), std::make_shared<const Batch>(router_.router.batch(rules_of(arguments))))
        .first->second;
}

std::vector<Warning> RuleColumns::own_warnings(const Batch& rules) const {
    std::vector<Warning> warnings{rules.warnings().begin(), rules.warnings().end()};
    std::erase_if(warnings, [&](const Warning& warning) {
        return std::ranges::count(router_.rules->warnings(), warning.message, &Warning::message) > 0;
    });
    return warnings;
}

}  // namespace sidestep
