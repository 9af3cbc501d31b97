#include <map>
#include <unordered_map>

#include "base/util/in_order.hpp"
#include "base/util/strings.hpp"
#include "cli/batch/row_report.hpp"
#include "cli/commands/batch_output.hpp"
#include "cli/commands/batch_rules.hpp"
#include "cli/console/console_progress.hpp"

namespace sidestep {
namespace {

struct TablePoint {
    std::uint64_t line;
    Location place;
    /// The point's id or row number, escaped as a CSV cell.
    std::string name;
    std::shared_ptr<const Batch> rules;
};

/// The usable points of a file.
struct TablePoints {
    RowReport report;
    std::vector<TablePoint> all;
};

TablePoints read_points(const std::filesystem::path& path, bool are_sources, const BatchRouter& router,
                        Progress& progress) {
    PlaceFile file = PlaceFile::read(path, 1);
    const RuleColumns rule_columns{file, router, progress};
    std::vector<std::size_t> used = rule_columns.positions();
    if (!are_sources && !used.empty())
        throw Error{R"({}: the column "{}" names a rule, which only sources can set; rename or remove it)",
                    file.name(), text::printable(file.header()[used.front()])};
    if (!file.id_columns().empty()) used.push_back(file.id_columns().front());
    if (const std::string unused = file.unused_columns(used); !unused.empty())
        progress.note(fmt::format("Did not use these columns of {}: {}", file.name(), unused));

    TablePoints points{{file.name(), progress}};
    std::unordered_map<std::string, std::size_t> line_by_name;
    RuleColumns::Cache known_rules;
    for (std::size_t number = 1; const auto row = file.next_row(); ++number) {
        TablePoint point{row->line};
        try {
            const Degrees place = file.places_in(*row).front();
            point.place = {place.lon, place.lat};
            point.rules = rule_columns.rules_for(*row, known_rules);
            for (const Warning& warning : point.rules->check_table_stop(point.place))
                points.report.add(row->line, warning.message);
        } catch (const Error& problem) {
            points.report.leave_out(row->line, problem.what());
            continue;
        }
        for (const Warning& warning : rule_columns.own_warnings(*point.rules))
            points.report.add(row->line, warning.message);
        append_csv_cell(point.name, file.id_in(*row).empty() ? std::to_string(number) : file.id_in(*row));
        if (const auto [first, is_new] = line_by_name.emplace(point.name, row->line); !is_new)
            points.report.add(row->line,
                              fmt::format("has the same name as line {}; a column called id is taken first",
                                          first->second));
        points.all.push_back(std::move(point));
    }
    if (points.all.empty()) throw Error{"{} has no usable points", file.name()};
    return points;
}

/// Buffers rows of costs, then formats them on all threads and prints them in order.
class PendingRows {
public:
    explicit PendingRows(std::span<const TablePoint> destinations) : destinations_{destinations} {}

    void add(const TablePoint& source, const TableStream& table, std::size_t row) {
        constexpr std::size_t max_cells = 1 << 20;
        sources_.push_back(&source);
        for (const Cost cell : table.row(row))
            cells_.push_back({table.seconds_of(cell), TableStream::metres_of(cell)});
        if (cells_.size() >= max_cells) print();
    }

    void print() {
        std::size_t next = 0;
        run_in_order([&]() -> OrderedJob {
            if (next == sources_.size()) return {};
            return
                [this, row = next++]() -> Commit { return [lines = lines_of(row)] { print_piece(lines); }; };
        });
        sources_.clear();
        cells_.clear();
    }

private:
    std::string lines_of(std::size_t row) const {
        std::string lines;
        for (std::size_t column = 0; column < destinations_.size(); ++column) {
            lines.append(sources_[row]->name)
                .append(1, ',')
                .append(destinations_[column].name)
                .append(1, ',');
            const auto [seconds, metres] = cells_[row * destinations_.size() + column];
            append_travel_cells(lines, seconds, metres);
            lines += '\n';
        }
        return lines;
    }

    std::span<const TablePoint> destinations_;
    std::vector<const TablePoint*> sources_;
    std::vector<std::array<double, 2>> cells_;
};

/// The sources that share one set of rules. Their rows are computed as one table.
class RowsUnderRules {
public:
    void add_source(const Location& place) { places_.push_back(place); }
    bool is_done() const { return taken_ == places_.size(); }

    /// Adds the next row to `pending`. Throws `RequestError` if the rules shut out a destination.
    void take_row(const TablePoint& source, std::span<const TablePoint> destinations, PendingRows& pending) {
        const std::size_t row = taken_++;
        if (!table_) {
            std::vector<Location> columns(destinations.size());
            std::ranges::transform(destinations, columns.begin(), &TablePoint::place);
            table_.emplace(source.rules->table(places_, columns));
        }
        if (row == table_->end_row()) table_->find_next_block();
        pending.add(source, *table_, row);
    }

private:
    std::vector<Location> places_;
    std::optional<TableStream> table_;
    std::size_t taken_ = 0;
};

}  // namespace

void TableCommand::run() const try {
    ConsoleProgress progress;
    const BatchRouter router{routing, progress};
    TablePoints rows = read_points(sources, true, router, progress);
    std::optional<TablePoints> own_columns;
    if (!destinations.empty() && destinations != sources)
        own_columns.emplace(read_points(destinations, false, router, progress));
    const std::span<const TablePoint> columns = own_columns ? own_columns->all : rows.all;

    std::map<const Batch*, RowsUnderRules> tables;
    for (const TablePoint& source : rows.all) tables[source.rules.get()].add_source(source.place);
    PendingRows pending{columns};
    progress.begin("Finding the table", rows.all.size());
    print_piece("source,destination,duration,distance\n");
    for (const TablePoint& source : rows.all) {
        RowsUnderRules& table = tables.at(source.rules.get());
        try {
            table.take_row(source, columns, pending);
        } catch (const RequestError& problem) {
            rows.report.leave_out(source.line, problem.what());
        }
        if (table.is_done()) tables.erase(source.rules.get());
        progress.reach(&source - rows.all.data() + 1);
    }
    pending.print();
    rows.report.finish();
    if (own_columns) own_columns->report.finish();
    progress.finish();
    finish_batch(rows.report.left_out() + (own_columns ? own_columns->report.left_out() : 0));
} catch (const RequestError& error) {
    fail_with(error);
}

}  // namespace sidestep
