#include "cli/batch/place_file.hpp"
#include "cli/batch/row_report.hpp"
#include "cli/commands/local_router.hpp"
#include "cli/console/console_progress.hpp"
#include "core/util/in_order.hpp"
#include "router/api/request/stops.hpp"
#include "router/service/route_finder.hpp"
#include "router/service/snapping.hpp"
#include "router/service/travel_time.hpp"

namespace sidestep {
namespace {

/// The output for some consecutive rows, and what is to be reported of them.
struct RoutedRows {
    std::string lines;
    std::vector<std::pair<std::uint64_t, std::string>> problems;
};

void append_cells(std::string& out, const CsvRow& row, std::size_t count) {
    for (std::size_t column = 0; column < count; ++column) {
        append_csv_cell(out, row.at(column));
        out += ',';
    }
}

class PairRouter {
public:
    PairRouter(const LocalRouter& router, const PlaceFile& file)
        : router_{router}, file_{file}, penalties_{router.request(), router.penalties()} {}

    void add(const CsvRow& row, RoutedRows& routed) const {
        BaseParameters request = router_.request();
        request.warnings.clear();
        Cost cost = no_way;
        std::string_view code = error_code::no_route;
        try {
            request.stops = read_stops(file_.places_in(row), router_.request(), 2);
            localise_time(request);
            penalties_.refuse_stops_inside(request);
            if (const auto found = route_through_stops(request, request.rules, penalties_, true)) {
                warn_of_far_stops(request, found->waypoints);
                cost = found->paths.front().cost;
                code = "Ok";
            }
        } catch (const Error& problem) {
            const auto* refusal = dynamic_cast<const RequestError*>(&problem);
            code = refusal != nullptr ? refusal->code : error_code::invalid_value;
            routed.problems.emplace_back(row.line, problem.what());
        }
        for (const Warning& warning : request.warnings)
            routed.problems.emplace_back(row.line, warning.message);
        append_cells(routed.lines, row, file_.header().size());
        append_cost_cells(routed.lines, request.catalog(), cost);
        routed.lines.append(1, ',').append(code).append(1, '\n');
    }

private:
    const LocalRouter& router_;
    const PlaceFile& file_;
    RequestPenalties penalties_;
};

}  // namespace

void RouteCommand::route_pairs() const {
    constexpr std::size_t rows_per_job = 128;
    ConsoleProgress progress;
    PlaceFile file = PlaceFile::read(pairs, 2);
    const LocalRouter router{routing, LocalRouter::Use::batch, progress};
    const PairRouter pair_router{router, file};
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
            RoutedRows routed;
            for (const CsvRow& row : rows) pair_router.add(row, routed);
            return [&, last_line = rows.back().line, done = std::move(routed)] {
                print_piece(done.lines);
                for (const auto& [line, problem] : done.problems) report.add(line, problem);
                progress.reach(last_line);
            };
        };
    });
    report.finish();
    progress.finish();
}

}  // namespace sidestep
