#include <fmt/format.h>

#include <numeric>
#include <unordered_map>

#include "cli/batch/place_file.hpp"
#include "cli/batch/row_report.hpp"
#include "cli/commands/local_router.hpp"
#include "cli/console/console_progress.hpp"
#include "core/util/in_order.hpp"
#include "router/api/request/stops.hpp"
#include "router/service/request_penalties.hpp"
#include "router/service/snapping.hpp"
#include "router/service/table_service.hpp"
#include "router/service/travel_time.hpp"

namespace sidestep {
namespace {

/// The usable points of a file, and their names as cells.
struct NamedStops {
    std::vector<Stop> stops;
    std::vector<std::string> names;
};

NamedStops read_named_stops(const std::filesystem::path& path, const LocalRouter& router,
                            const RequestPenalties& penalties, Progress& progress) {
    PlaceFile file = PlaceFile::read(path, 1);
    RowReport report{file.name(), progress};
    NamedStops found;
    std::unordered_map<std::string, std::size_t> line_by_name;
    BaseParameters alone = router.request();
    for (std::size_t number = 1; const auto row = file.next_row(); ++number) {
        try {
            alone.warnings.clear();
            alone.stops = read_stops(file.places_in(*row), router.request(), 1);
            penalties.refuse_stops_inside(alone);
            std::vector<Waypoint> waypoints = snap_stops(alone);
            penalties.move_outside_areas(alone, waypoints);
            warn_of_far_stops(alone, waypoints);
        } catch (const Error& problem) {
            report.add(row->line, fmt::format("left out: {}", problem.what()));
            continue;
        }
        for (const Warning& warning : alone.warnings) report.add(row->line, warning.message);
        found.stops.push_back(alone.stops.front());
        append_csv_cell(found.names.emplace_back(),
                        file.id_in(*row).empty() ? std::to_string(number) : file.id_in(*row));
        if (const auto [first, is_new] = line_by_name.emplace(found.names.back(), row->line); !is_new)
            report.add(row->line,
                       fmt::format("has the same name as line {}; a column called id is taken first",
                                   first->second));
    }
    report.finish();
    if (found.stops.empty()) throw Error{"{} has no usable points", file.name()};
    return found;
}

std::string lines_of_row(std::span<const Cost> cells, const std::string& source,
                         const NamedStops& destinations, const Catalog& catalog) {
    std::string lines;
    for (std::size_t column = 0; column < cells.size(); ++column) {
        lines.append(source).append(1, ',').append(destinations.names[column]).append(1, ',');
        append_cost_cells(lines, catalog, cells[column]);
        lines += '\n';
    }
    return lines;
}

void print_block(const CostTable& table, const NamedStops& sources, const NamedStops& destinations,
                 const Catalog& catalog, Progress& progress) {
    std::size_t next = table.first_row();
    run_in_order([&]() -> OrderedJob {
        if (next == table.end_row()) return {};
        return [&, row = next++]() -> Commit {
            return [&, row, lines = lines_of_row(table.row(row), sources.names[row], destinations, catalog)] {
                print_piece(lines);
                progress.reach(row + 1);
            };
        };
    });
}

}  // namespace

void TableCommand::run() const try {
    ConsoleProgress progress;
    const LocalRouter router{routing, LocalRouter::Use::batch, progress};
    BaseParameters request = router.request();
    const RequestPenalties penalties{request, router.penalties()};
    const NamedStops rows = read_named_stops(sources, router, penalties, progress);
    const NamedStops columns =
        destinations.empty() ? rows : read_named_stops(destinations, router, penalties, progress);

    request.stops = rows.stops;
    request.stops.insert(request.stops.end(), columns.stops.begin(), columns.stops.end());
    localise_time(request);
    TableParameters parameters{std::vector<std::size_t>(rows.stops.size()),
                               std::vector<std::size_t>(columns.stops.size()), router.penalties()};
    std::iota(parameters.sources.begin(), parameters.sources.end(), 0);
    std::iota(parameters.destinations.begin(), parameters.destinations.end(), rows.stops.size());

    progress.begin("Finding the table", rows.stops.size());
    print_piece("source,destination,duration,distance\n");
    for (CostTable table = table_service(request, parameters);; table.find_next_block(request.deadline)) {
        print_block(table, rows, columns, request.catalog(), progress);
        if (table.end_row() == rows.stops.size()) break;
    }
    progress.finish();
} catch (const RequestError& error) {
    fail_with(error);
}

}  // namespace sidestep
