#include <algorithm>

#include "base/util/in_order.hpp"
#include "cli/batch/row_report.hpp"
#include "cli/commands/batch_output.hpp"
#include "cli/commands/batch_rules.hpp"
#include "cli/console/console_progress.hpp"
#include "router/options/stop_options.hpp"
#include "router/replies/route_writer.hpp"

namespace sidestep {
namespace {

/// Checks the shape of each point, and joins them as `read_coordinates` expects.
std::string join_route_points(std::vector<std::string> words) {
    if (words.size() < 2) throw UsageError{"a route needs two points or more, each LON,LAT, or --pairs FILE"};
    std::string joined;
    for (std::string& word : words) {
        std::erase(word, ' ');
        if (std::ranges::count(word, ',') != 1)
            throw UsageError{"'{}' is not LON,LAT, such as -8.6109,41.1496", word};
        joined.append(joined.empty() ? "" : ";").append(word);
    }
    return joined;
}

/// The CSV output for some consecutive rows, and the problems to report about them.
struct RoutedRows {
    struct Problem {
        std::uint64_t line;
        std::string message;
        bool leaves_row_out = false;
    };

    std::string lines;
    std::vector<Problem> problems;
};

void append_cells(std::string& out, const CsvRow& row, std::size_t count) {
    for (std::size_t column = 0; column < count; ++column) {
        append_csv_cell(out, row.at(column));
        out += ',';
    }
}

RoutedRows route_rows(std::span<const CsvRow> rows, const PlaceFile& file, const RuleColumns& rule_columns) {
    RoutedRows routed;
    RuleColumns::Cache known_rules;
    for (const CsvRow& row : rows) {
        std::optional<BatchTravel> travel;
        std::string_view code;
        try {
            const std::vector<Degrees> places = file.places_in(row);
            const auto rules = rule_columns.rules_for(row, known_rules);
            for (const Warning& warning : rule_columns.own_warnings(*rules))
                routed.problems.push_back({row.line, warning.message});
            travel = rules->travel({places[0].lon, places[0].lat}, {places[1].lon, places[1].lat});
            if (travel)
                for (const Warning& warning : travel->warnings)
                    routed.problems.push_back({row.line, warning.message});
            code = travel ? "Ok" : error_code::no_route;
        } catch (const Error& problem) {
            const auto* refusal = dynamic_cast<const RequestError*>(&problem);
            code = refusal != nullptr ? refusal->code : error_code::invalid_value;
            routed.problems.push_back({row.line, problem.what(), code != error_code::no_route});
        }
        append_cells(routed.lines, row, file.header().size());
        append_travel_cells(routed.lines, travel ? travel->duration : NAN, travel ? travel->distance : NAN);
        routed.lines.append(1, ',').append(code).append(1, '\n');
    }
    return routed;
}

void route_pairs(const std::filesystem::path& pairs, const RoutingArguments& routing) {
    constexpr std::size_t rows_per_job = 128;
    ConsoleProgress progress;
    PlaceFile file = PlaceFile::read(pairs, 2);
    const BatchRouter router{routing, progress};
    const RuleColumns rule_columns{file, router, progress};
    RowReport report{file.name(), progress};

    std::string header;
    append_cells(header, {0, file.header()}, file.header().size());
    print_piece(header + "duration,distance,code\n");
    progress.begin("Finding routes", file.line_count());
    run_in_order([&]() -> OrderedJob {
        std::vector<CsvRow> taken;
        while (auto row = file.next_row()) {
            taken.push_back(*std::move(row));
            if (taken.size() == rows_per_job) break;
        }
        if (taken.empty()) return {};
        return [&, rows = std::move(taken)]() -> Commit {
            RoutedRows routed = route_rows(rows, file, rule_columns);
            return [&, last_line = rows.back().line, done = std::move(routed)] {
                print_piece(done.lines);
                for (const auto& [line, message, leaves_row_out] : done.problems)
                    leaves_row_out ? report.leave_out(line, message) : report.add(line, message);
                progress.reach(last_line);
            };
        };
    });
    report.finish();
    progress.finish();
    finish_batch(report.left_out());
}

}  // namespace

void RouteCommand::run() const try {
    if (!pairs.empty() && !points.empty()) throw UsageError{"give points or --pairs, not both"};
    if (!pairs.empty() && !service_times.empty())
        throw UsageError{"--service-times needs points, not --pairs"};
    if (!pairs.empty()) return route_pairs(pairs, routing);

    const std::string coordinates = join_route_points(points);
    ConsoleProgress progress;
    const Router router = router_for(routing, {.cache_bytes = 0}, progress);
    Options stop_options;
    stop_options.add(service_times_option, service_times);
    const RouteResult result = router.route(
        {.stops = read_locations(read_coordinates(coordinates, router.limits().waypoints), stop_options),
         .rules = rules_of(routing)});
    for (const Warning& warning : result.warnings) progress.warn(warning.message);
    std::string geojson;
    write_routes(geojson, {.format = Format::geojson}, {}, result);
    fmt::print("{}\n", geojson);
} catch (const RequestError& error) {
    fail_with(error);
}

}  // namespace sidestep
